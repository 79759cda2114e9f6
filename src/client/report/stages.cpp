#include "client/report/stages.h"

#include <algorithm>
#include <array>

#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

struct Word {
  const char* stem;
  const char* name;
  const char* meaning;
};

// The server words the stages. A meaning here uses only the words above it.
constexpr auto kWords = std::to_array<Word>({
    {"pivot", "A pivot", "is one of a sample of vertices through which distances are worked out."},
    {"level", "A level", "is one such sample of pivots. Each is a part of the one before."},
    {"gate", "A gate",
     "is the first pivot on a shortest route from a vertex. The gate form stores the distances to "
     "gates and between pivots, and adds them up when a pair is read."},
    {"local pair", "A local pair",
     "has no pivot on any shortest route, so its distance is stored by itself."},
    {"ball", "A ball", "holds the vertices that are nearer to a vertex than any pivot is."},
    {"cluster", "A cluster", "holds the vertices whose balls hold a given vertex."},
    {"triangulat", "To triangulate", "is to try the way through a nearby pivot."},
    {"dominator", "A dominator",
     "is one of a few vertices, chosen so that every vertex with many neighbours is next to one."},
    {"landmark", "A landmark",
     "is a vertex whose distance to every other is kept, so that the way through it gives a first "
     "answer."},
    {"min-plus", "A min-plus product",
     "tries each of some vertices as a stop between two others, and keeps the shortest way."},
    {"hub", "A hub",
     "is a vertex that many shortest routes pass. The distance of a pair is added up through a hub "
     "that both ends know."},
    {"label", "A label", "is one vertex's list of hubs, with its distance to each."},
    {"contract", "To contract",
     "a vertex is to set it aside and join its neighbours by shortcuts, which shows how much "
     "routes depend on it."},
    {"tile", "A tile", "holds the stored distances from one small group of vertices to another."},
    {"block", "A block", "is a piece of the stored result."},
});

// Whether a word of the text begins with the stem.
bool mentions(std::string_view text, std::string_view stem) {
  for (size_t at = text.find(stem); at != std::string_view::npos; at = text.find(stem, at + 1)) {
    if (at == 0 || !is_letter(text[at - 1])) return true;
  }
  return false;
}

// Explains the words that the stages use, and those that the explanations use in turn.
Html glossary(const std::vector<Stage>& stages) {
  std::string text;
  for (const Stage& stage : stages) text += stage.name + " " + stage.detail + " ";
  Html terms;
  std::for_each(kWords.rbegin(), kWords.rend(), [&](const Word& word) {
    if (!mentions(text, word.stem)) return;
    terms = term(word.name, word.meaning) + terms;
    text.append(word.meaning).append(" ");
  });
  return terms;
}

}  // namespace

Html render_stages(const Facts& facts) {
  constexpr std::string_view kIdle = "nothing to do";
  double total = 0;
  for (const Stage& stage : facts.stages) total += stage.seconds;
  const auto row = [&](const Html& name, double seconds, const Html& detail) {
    const std::string width = "width:" + fixed(total > 0 ? 100 * seconds / total : 0, 1) + "%";
    return table_row("td", {name, fixed(seconds, 3),
                            tag("div", {{"class", "bar"}}, tag("i", {{"style", width}})), detail});
  };
  Html rows = table_row("th", {"stage", "seconds", "share", "what it did"});
  Html reasons;
  size_t idle = 0;
  double idle_seconds = 0;
  for (const Stage& stage : facts.stages) {
    if (!stage.detail.starts_with(kIdle)) {
      rows += row(stage.name, stage.seconds, stage.detail);
      continue;
    }
    ++idle;
    idle_seconds += stage.seconds;
    reasons += tag("li", tag("b", stage.name) + stage.detail.substr(kIdle.size()));
  }
  if (idle > 0) {
    rows += row(counted(idle, "other", "others"), idle_seconds,
                tag("details", tag("summary", "had nothing to do") + tag("ul", reasons)));
  }
  return tag("table",
             rows + table_row("td", {tag("b", "sum"), tag("b", fixed(total, 3)), "", ""})) +
         term("A stage",
              "is one step of the computation. Writing overlaps the others, so the sum "
              "can pass the time that the call took.") +
         glossary(facts.stages);
}

}  // namespace apsp2::client
