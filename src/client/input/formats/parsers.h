// Each reads a whole file of one format into a collector.
#pragma once

#include "client/input/bytes/byte_stream.h"
#include "client/input/bytes/line_reader.h"
#include "client/input/formats/collector.h"

namespace apsp2::client {

void parse_graphml(ByteStream text, Collector& graph);
void parse_gexf(ByteStream text, Collector& graph);
void parse_gml(ByteStream text, Collector& graph);
void parse_json(ByteStream text, Collector& graph);

void parse_pajek(LineReader& lines, Collector& graph);
void parse_dimacs(LineReader& lines, Collector& graph);
void parse_metis(LineReader& lines, Collector& graph);
void parse_tntp(LineReader& lines, Collector& graph);
void parse_matrix(LineReader& lines, Collector& graph);
void parse_sif(LineReader& lines, Collector& graph);
void parse_adjacency_list(LineReader& lines, Collector& graph);
void parse_attribute_list(LineReader& lines, Collector& graph);

// Cytoscape's own short relations, such as pp, which tell SIF in a pipe.
bool is_cytoscape_relation(std::string_view word);

// Whether the text starts with a list called "graph", after at most a few plain keys.
bool starts_as_gml(std::string_view start);
bool starts_as_tntp(std::string_view start);
bool starts_as_metis(std::string_view start, bool is_whole_file, bool is_named_so);

}  // namespace apsp2::client
