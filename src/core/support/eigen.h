/* Eigenvectors of a small symmetric matrix. LAPACK's would depend on the BLAS and its threads. */
#ifndef DG_EIGEN_H
#define DG_EIGEN_H

#include <stdint.h>

/* Leaves the eigenvalues on the diagonal of matrix[size][size], unsorted, and the eigenvectors in
 * the rows of vectors[size][size]. */
void dg_eigen(int32_t size, double *matrix, double *vectors);

#endif
