// Formats that are refused by name, with the way to one that is read.
#pragma once

#include <string>

#include "client/input/bytes/input_error.h"

namespace apsp2::client {

struct OtherFormat {
  const char* name;
  const char* remedy = "apsp2 load --help lists the formats that are";
};

constexpr OtherFormat kGtfs = {"a GTFS timetable",
                               "the Python package gtfs2gmns makes a link.csv of it"};
constexpr OtherFormat kOpenStreetMap = {
    "OpenStreetMap data",
    "of an .osm or .pbf file, the Python package osm2gmns makes a link.csv, and osm2pgrouting "
    "makes a table of an .osm file"};
constexpr OtherFormat kGeoJson = {
    "GeoJSON",
    "if its features name their ends, convert it with ogr2ogr -f CSV edges.csv FILE; otherwise "
    "load it into PostGIS with ogr2ogr, where pgRouting's pgr_extractVertices finds them"};
constexpr OtherFormat kParquet = {
    "Parquet", "convert it with duckdb -c \"COPY (FROM read_parquet('FILE')) TO 'edges.csv'\""};
constexpr OtherFormat kDot = {"Graphviz DOT", "convert it with gv2gml -o edges.gml FILE"};
constexpr OtherFormat kGraphvizJson = {
    "Graphviz's JSON", "convert the DOT file that it came from with gv2gml -o edges.gml FILE"};
constexpr OtherFormat kTntpNodes = {"TNTP's list of nodes",
                                    "the network is in the file that ends in _net.tntp"};

[[noreturn]] inline void refuse(const OtherFormat& format) {
  throw InputError(std::string("the file is ") + format.name + ", which is not supported; " +
                   format.remedy);
}

}  // namespace apsp2::client
