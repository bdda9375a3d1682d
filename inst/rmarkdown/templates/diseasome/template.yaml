name: The diseasome study
description: >
  Reruns Dufour and Olhede's analysis of a two-layer network of human diseases.
create_dir: false
