path_edges <- c("Ash Bay", "Bay Cob", "Cob Dew")

test_that("GraphML keeps ids, labels, and each edge's direction and weight", {
  skip_if_not_installed("xml2")
  graphml <- function(...) {
    c(
      "<?xml version='1.0' encoding='UTF-8'?>", "<!-- <edge of nothing> -->", "<graphml>",
      "<key id='w' for='edge' attr.name='weight' attr.type='double'/>",
      "<key id='p' for='node' attr.name='_pos' attr.type='vector_float'/>",
      "<graph edgedefault='undirected'>", ..., "</graph></graphml>"
    )
  }
  nodes <- "<node id='R&amp;D'><data key='p'>1, 2</data></node><node id='Zo\u00eb'/><node id='c'/>"
  weighted <- "<edge source='R&amp;D' target='c'><data key='w'>2.5</data></edge>"
  g <- read_text(graphml(nodes, weighted, "<edge source='c' target='Zo\u00eb' directed='true'/>"))
  expect_edges(g, "R&D c 2.5", "c R&D 2.5", "c Zo\u00eb 1", directed = TRUE)
  expect_same_graph(
    read_text(text_bytes(graphml(nodes, weighted), "UTF-16LE")), read_text(graphml(nodes, weighted))
  )
  expect_refusal(read_text(graphml(nodes, "<edge source='c'")), "not valid GraphML")
  expect_refusal(read_text(graphml(nodes, "<hyperedge/>")), "hyperedges")
})

test_that("GraphML's keys may share a name, serve all elements, and be absent", {
  skip_if_not_installed("xml2")
  expect_edges(read_input("two-weight-keys.graphml"), "a b 7", "b c 0.5")
  g <- read_input("loose-keys.graphml")
  expect_edges(g, "a b 7", "b c 0.5", directed = TRUE)
  expect_identical(g$nodes$smoker, c(TRUE, NA, NA))
  lines <- c(
    "<graphml><key id='w' attr.name='Weight' attr.type='int'><default>3</default></key>",
    "<key id='t' for='graph' attr.name='title'/><graph edgedefault='undirected'>",
    "<data key='t'>Mine</data><node id='a'><port name='p'/></node><node id='b'/>",
    "<edge source='a' target='b'/><edge source='b' target='c'><desc>x</desc>",
    "<data key='w'> 2 </data><data key='y'>1</data></edge></graph></graphml>"
  )
  said <- signalled(g <- read_text(lines))
  expect_edges(g, "a b 3", "b c 2")
  for (name in c("title", "port", "desc", "y", "c")) {
    expect_match(said, paste0("\"", name, "\""))
  }
})

test_that("GEXF keeps labels, attributes, weights, kinds and directions", {
  skip_if_not_installed("xml2")
  gexf <- function(default, ...) {
    c(
      "<?xml version='1.0' encoding='UTF-8'?>",
      "<gexf xmlns='http://gexf.net/1.3' xmlns:viz='http://gexf.net/1.3/viz' version='1.3'>",
      paste0("<meta><creator>Gephi</creator></meta><graph ", default, "><attributes class='node'>"),
      "<attribute id='0' title='age' type='integer'><default>9</default></attribute></attributes>",
      "<nodes><node id='0' label='Ash'><attvalues><attvalue for='0' value='4'/></attvalues>",
      "<viz:size value='2'/></node><node id='1' label='Bay'/><node id='2' label='Cob'/></nodes>",
      "<edges>", ..., "</edges></graph></gexf>"
    )
  }
  edges <- c("<edge id='0' source='0' target='1' weight='2.5'/>", "<edge source='2' target='1'/>")
  expect_match(signalled(g <- read_text(gexf("", edges))), "viz:size")
  expect_edges(g, "Ash Bay 2.5", "Bay Cob 1")
  expect_identical(g$nodes$age, c(4, 9, 9))
  g <- read_quietly(gexf("defaultedgetype='directed'", sub("id='0'", "type='mutual'", edges)))
  expect_edges(g, "Ash Bay 2.5", "Bay Ash 2.5", "Cob Bay 1", directed = TRUE)
  kinds <- sprintf("<edge source='0' target='1' kind='%s'/>", c("kin", "work"))
  expect_edges(read_quietly(gexf("", kinds)), "Ash Bay kin", "Ash Bay work")
  expect_identical(read_quietly(gexf(""))$n, 3L)
})

test_that("JSON is read in its dialects", {
  skip_if_not_installed("jsonlite")
  g <- read_input("nodelink.json")
  expect_edges(g, paste(path_edges, c(2.5, 1, 4)))
  expect_identical(g$nodes$colour, c("red", "blue", "red", "green"))
  read_json <- function(...) read_text(chartr("'", "\"", c(...)))
  dialects <- list(
    networkx = c(
      "{'directed': false, 'multigraph': false, 'graph': {}, 'nodes': [{'id': 'a', 'x': NaN},",
      "{'id': 'b'}, {'id': 'c'}], 'edges': [{'source': 'a', 'target': 'b', 'weight': 2},",
      "{'source': 'c', 'target': 'b'}]}"
    ),
    by_position = c(
      "{'nodes': [{'id': 'a'}, {'id': 'b'}, {'id': 'c'}],",
      "'links': [{'source': 0, 'target': 1, 'value': 2}, {'source': 2, 'target': 1, 'value': 1}]}"
    ),
    cytoscape = c(
      "{'format_version': '1.0', 'elements': {'nodes': [{'data': {'id': '61', 'name': 'a'}},",
      "{'data': {'id': '62', 'name': 'b'}}, {'data': {'id': '63', 'name': 'c'}}], 'edges': [",
      "{'data': {'id': '7', 'source': '61', 'target': '62', 'interaction': 'pp', 'weight': 2}},",
      "{'data': {'id': '8', 'source': '63', 'target': '62', 'interaction': 'pp', 'weight': 1}}]}}"
    ),
    flat = c(
      "[{'data': {'id': 'a'}}, {'data': {'id': 'b'}}, {'data': {'id': 'c'}},",
      "{'data': {'source': 'a', 'target': 'b', 'weight': 2}},",
      "{'data': {'source': 'c', 'target': 'b', 'weight': 1}}]"
    ),
    graph_format = c(
      "{'graph': {'nodes': {'a': {}, 'b': {'label': 'B'}, 'c': {}}, 'edges': [",
      "{'source': 'a', 'target': 'b', 'metadata': {'weight': 2}}, {'source': 'c', 'target': 'b'}]}}"
    ),
    no_nodes = "{'links': [{'from': 'a', 'to': 'b', 'value': 2}, {'from': 'b', 'to': 'c'}]}",
    records = "[{'from': 'a', 'to': 'b', 'weight': 2}, {'from': 'c', 'to': 'b', 'weight': 1}]"
  )
  for (lines in dialects) {
    expect_edges(suppressMessages(read_json(lines)), "a b 2", "b c 1")
  }
  expect_match(signalled(read_json(dialects$cytoscape)), "format_version")
  g <- suppressMessages(read_json(sub("false", "true", dialects$networkx)))
  expect_edges(g, "a b 2", "c b 1", directed = TRUE)
  expect_refusal(read_json("{'nodes': [{'id': 1}], 'adjacency': [[]]}"), "node_link_data")
  expect_refusal(read_json("{'nodes': ["), "not valid JSON")
})

test_that("the sections of GDF and TGF are nodes and edges", {
  expect_edges(read_input("sections.gdf"), path_edges)
  expect_edges(read_input("sections.tgf"), path_edges)
  expect_edges(read_text(readLines(input_file("sections.tgf"))), path_edges)
  gdf <- c(
    "nodedef> name VARCHAR,label VARCHAR,color VARCHAR,age INT default 0", "0,\"Ash, A\",'1,2,3',4",
    "1,O'Bay,'4,5,6',", "edgedef> node1,node2,weight DOUBLE,directed BOOLEAN", "1,0,2.5,true"
  )
  g <- read_text(gdf)
  expect_edges(g, "O'Bay Ash, A 2.5", directed = TRUE)
  expect_identical(as.list(g$nodes[-1]), list(color = c("1,2,3", "4,5,6"), age = c(4L, NA)))
  tgf <- c("1 Ash tree", "2 Bay", "3 Cob", "#", "1 2 is near", "3 2 is near")
  expect_edges(read_text(tgf, directed = "keep"), paste(c("Ash tree", "Cob"), "Bay is near"),
               directed = TRUE)
})

test_that("Cytoscape's SIF and tables have their kinds of edge as layers", {
  g <- read_input("regulators.sif")
  expect_edges(g, "TFA g1", "TFA g2", "TFB g2", "TFB g3", "TFC g4", "TFC g1")
  path <- local_text(readLines(input_file("regulators.sif")), ".txt")
  expect_same_graph(follow_advice(read_decorated_graph(path))[[2]], g)
  several <- c("pa pb pp", "pa pc pp", "pc pe pp", "pb pc pd")
  g <- read_input("several.sif")
  expect_edges(g, several)
  expect_identical(g$nodes$name, c("pa", "pb", "pc", "pe", "pf"))
  lines <- readLines(input_file("several.sif"))
  expect_refusal(read_text(lines), "format = \"sif\"")
  expect_same_graph(read_text(lines, format = "sif"), g)
  expect_edges(read_text("a b\tinteracts with\tc\td", fileext = ".sif"), "a b c", "a b d")
  table <- c("SUID,interaction,name,selected", "71,pp,a (pp) b,false", "72,pd,b (pd) c d,false")
  expect_edges(read_quietly(table), "a b pp", "b c d pd")
})

test_that("other formats are named, with a call that reads them", {
  skip_if_not_installed("haven")
  read_as_advised <- function(path, name) {
    error <- expect_refusal(read_decorated_graph(path), name)
    eval(str2lang(capture(cli::ansi_strip(conditionMessage(error)), "`(decorated_graph[^`]*)`")))
  }
  expect_s3_class(read_as_advised(input_file("binary.dta"), "Stata"), "decorated_graph")
  edges <- data.frame(ego = 1:3, alter = 2:4, weight = c(0.5, 2, 3))
  writers <- list(
    Stata = haven::write_dta, SPSS = haven::write_sav, SAS = haven::write_xpt, RDS = saveRDS,
    RData = function(x, path) save(x, file = path)
  )
  path <- file.path(withr::local_tempdir(), "ties")
  for (name in names(writers)) {
    writers[[name]](edges, path)
    expect_same_graph(read_as_advised(path, name), decorated_graph(edges))
  }
  expect_refusal(read_text(c(as.raw(0x93), charToRaw("NUMPY"), as.raw(1:0))), "NumPy.*npyLoad")
  expect_refusal(read_text("MATLAB 5.0 MAT-file, Platform: GLNXA64"), "MATLAB.*readMat")
  expect_refusal(read_text(c("*Node data", "ID age", "a 1")), "VNA")
})
