# docs/ holds pages for developers, so the site goes elsewhere.
destination: site
lang: en

template:
  bootstrap: 5

reference:
  - title: Graphs
    contents:
      - decorated_graph
      - read_decorated_graph
      - project_graph
      - mask_pairs
      - diseasome
      - decorated_graph_methods
  - title: Fitting
    contents:
      - fit_graphon
      - fit_graphon_ensemble
      - graphon_control
  - title: Using a fit
    contents:
      - matches("[.]graphon_fit$")
      - block_labels
      - shape_map
  - title: Pictures
    contents:
      - starts_with("plot")
  - title: Simulation and evaluation
    contents:
      - example_graphon
      - graphon_model
      - sample_decorated_graph
      - graphon_error
      - convergence_study
      - link_prediction
  - title: Limits and set-up
    contents:
      - starts_with("decographon_")
