# For a machine with conda: adds Quarto, which then renders the report.
#   conda env create --file envs/environment.yaml && conda activate prawnstock && make
name: prawnstock
channels:
  - conda-forge
dependencies:
  - python=3.11
  - quarto
  - make
