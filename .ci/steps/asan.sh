#!/usr/bin/env bash
# The tests of the C core under AddressSanitizer and UBSan, and no leak from the package or METIS in
# any process that they start. An argument chooses other tests, as for tools/test.
. "$(dirname "$0")/../setup.sh"
flags=(-g -O1 -fno-omit-frame-pointer '-fsanitize=address,undefined,float-cast-overflow'
  -fno-sanitize-recover=all)
printf '%s\n' 'CC = gcc' "CFLAGS = ${flags[*]}" "LDFLAGS = ${flags[*]}" >"$scratch/Makevars"
R_MAKEVARS_USER=$scratch/Makevars install_copy "$scratch" --no-docs --no-test-load
gcc "${flags[@]}" -shared -fPIC -Isrc -o "$scratch/canary.so" .ci/steps/asan-canary.c \
  src/core/support/context.c

# sanitised FOLDER COMMAND...: each process leaves its reports in FOLDER. R and the programs that
# it starts have leaks of their own, so the reports decide and not the exit status. The C++ library
# is loaded first because the sanitiser must intercept other packages' exceptions.
sanitised() {
  mkdir "$1"
  LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS="log_path=$1/asan:exitcode=0:allocator_may_return_null=1:stack_trace_format='#%n %f %S %m'" \
    UBSAN_OPTIONS=print_stacktrace=1 \
    R_LIBS=$scratch:$R_LIBS "${@:2}" >"$1/output" 2>&1 || true
}

# findings FOLDER: every error, and the leaks that our code or METIS allocated.
findings() {
  find "$1" -type f -exec cat {} + | awk -v RS= -v ORS='\n\n' '
    /ERROR: AddressSanitizer|runtime error|LeakSanitizer has encountered/ ||
    /leak of[^\n]*\n#0[^\n]*\n#1[^\n]*(decographon|canary|libmetis)[.]so/'
}

canary() {
  sanitised "$scratch/$1" Rscript -e "dyn.load('$scratch/canary.so'); .C('$1', 1L)"
  findings "$scratch/$1" | grep "$2" >/dev/null || die "The sanitisers missed the fault in $1()."
}
canary canary_leak dg_alloc
canary canary_overrun heap-buffer-overflow
canary canary_overflow 'signed integer overflow'

# The other tests spend their time in R, and the tests of faults call every routine.
filter=${1:-'^(faults|fit|graph|predict|plot-(pixels|goodness)|sim-sample)'}
sanitised "$scratch/reports" Rscript tools/test.R "$filter"
cat "$scratch/reports/output"
found=$(findings "$scratch/reports")
[ -z "$found" ] || die "$found"
grep -Eq '^[1-9][0-9]* passed, 0 failed' "$scratch/reports/output"
