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
      - subset.decorated_graph
      - decorated_graph_export
  - title: Fitting
    contents:
      - fit_graphon
      - fit_graphon_ensemble
      - fit_graphon_smooth
      - fit_groups
      - fit_links
      - covariates
      - graphon_control
  - title: Using a fit
    contents:
      - matches("[.]graphon_fit$")
      - block_labels
      - block_probabilities
      - shape_map
      - latent_positions
      - missing_links
      - add_nodes
  - title: Pictures
    contents:
      - starts_with("plot")
      - smooth_plots
  - title: Simulation and evaluation
    contents:
      - example_graphon
      - graphon_model
      - sample_decorated_graph
      - graphon_error
      - convergence_study
      - link_prediction
  - title: Tests
    contents:
      - layer_test
      - compare_graphs
  - title: Weights, limits and set-up
    contents:
      - starts_with("decographon_")
