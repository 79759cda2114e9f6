#include "client/help.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "client/text/text.h"

namespace apsp2::client {
namespace {

const std::map<std::string, std::string> kFooters = {
    {"", R"(Examples:
  apsp2 run friends.csv -d mydb
  apsp2 load friends.csv --table friends -d mydb
  apsp2 compute friends -d mydb
  apsp2 distance friends_distances ann bo -d mydb
  apsp2 route friends_distances ann bo -d mydb
  apsp2 report friends_distances -o friends.html -d mydb
  apsp2 export friends_distances -o friends.npy -d mydb
  apsp2 list -d mydb
  apsp2 drop friends_distances -d mydb

PGHOST, PGDATABASE and the other PG* variables work too. Each command has its own --help.)"},
    {"run", R"(Examples:
  apsp2 run friends.csv
  apsp2 run roads.graphml --table roads -o map.html

It is load, compute and report in one, and leaves the table and the result in the database.)"},
    {"load", R"(Examples:
  apsp2 load friends.csv --table friends
  apsp2 load routes.dat.gz --table routes --columns 3,5
  apsp2 load ways.csv --table ways --cost-column cost_s --id-column gid
  apsp2 load links.csv --table links --keep opened,status

Formats: delimited text, xlsx, JSON, GraphML, GEXF, GML, Pajek, DIMACS, METIS, TNTP, SIF, KONECT,
Matrix Market, adjacency lists and adjacency matrices; plain, or in gzip, bzip2, xz, zstd, lz4, zip
or tar.
A broken or ambiguous file loads nothing.)"},
    {"compute", R"(Examples:
  apsp2 compute friends
  apsp2 compute follows --directed --sources 1,2
  apsp2 compute ways --cost-column cost --reverse-cost-column reverse_cost --id-column id
  apsp2 compute routes --method exact --max-distance 3 --result nearby
  apsp2 compute 'SELECT rider, driver FROM trips' --result trip_distances

Ctrl-C cancels the work on the server.)"},
    {"distance", "Example:\n  apsp2 distance routes_distances JFK SYD"},
    {"route", R"(Examples:
  apsp2 route routes_distances JFK SYD --routes 3
  apsp2 route routes_distances JFK SYD --via NBO,SIN --avoid LHR
  apsp2 route roads_distances 17 950 --alternatives 3 --avoid-edges 4021)"},
    {"export", R"(Examples:
  apsp2 export friends_distances -o distances.csv.gz
  apsp2 export friends_distances --format jsonl | head
  apsp2 export friends_distances -o distances.npy

The matrix holds int32, or float64 for costs, with -1 where the result has no row. Its ids go to
distances.ids.csv.)"},
    {"report", "Example:\n  apsp2 report friends_distances -o friends.html"},
    {"list", "Example:\n  apsp2 list -d mydb"},
    {"drop", "Example:\n  apsp2 drop friends_distances\n\nThe table of edges stays."},
};

// What other tools call the same thing.
const std::map<std::string, std::string> kSynonyms = {
    {"import", "load"}, {"path", "route"},  {"ls", "list"},     {"results", "list"}, {"rm", "drop"},
    {"delete", "drop"}, {"remove", "drop"}, {"dump", "export"}, {"cost", "distance"}};

// Levenshtein's.
size_t edit_distance(const std::string& from, const std::string& to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i < row.size(); ++i) {
      const size_t changed = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({changed, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string help_footer(const std::string& command) {
  return kFooters.at(command);
}

std::string suggest_command(const std::string& typed, const std::vector<std::string>& commands) {
  const std::string word = lowercase(typed);
  if (const auto synonym = kSynonyms.find(word); synonym != kSynonyms.end()) return synonym->second;
  std::string best;
  size_t least = word.size() < 4 ? 2 : 3;
  for (const std::string& command : commands) {
    const size_t edits =
        word.size() >= 3 && command.starts_with(word) ? 0 : edit_distance(word, command);
    if (edits >= least) continue;
    least = edits;
    best = command;
  }
  return best;
}

}  // namespace apsp2::client
