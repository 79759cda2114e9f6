// Random queries of the kinds that the scan takes over, and of kinds that it must leave alone.
//
// `@` stands for the relation. The tables `chosen` (id, label) and `pairs` (a, b, n) hold ids with
// repeats, NULLs and ids that are no vertex.
#pragma once

#include <array>
#include <random>

#include "support/results.h"

namespace apsp2::test {

struct IdKind {
  // As SQL.
  std::string type;
  // Literals, not all of which are vertices.
  Strings ids;
  // What may follow an id or a literal: a cast or a COLLATE clause.
  Strings conversions;
  // Conditions and groupings that need a function of the id, which is `#`.
  Strings tests;
  std::string grouping;
};

struct RandomQuery {
  std::string sql;
  // With their types.
  Strings arguments;
  bool is_ordered = false;
};

inline std::string replaced(std::string text, char mark, const std::string& by) {
  for (size_t at = 0; (at = text.find(mark, at)) != std::string::npos; at += by.size()) {
    text.replace(at, 1, by);
  }
  return text;
}

class QueryMaker {
 public:
  QueryMaker(unsigned seed, IdKind ids, Strings distances)
      : random_(seed), ids_(std::move(ids)), distances_(std::move(distances)) {}

  RandomQuery next() {
    query_ = {};
    constexpr std::array kKinds = {
        &QueryMaker::rows,   &QueryMaker::page,       &QueryMaker::page,
        &QueryMaker::totals, &QueryMaker::totals,     &QueryMaker::join,
        &QueryMaker::join,   &QueryMaker::set_totals, &QueryMaker::nested};
    query_.sql = (this->*kKinds[random_() % kKinds.size()])();
    return query_;
  }

  // Runs the scan again for each outer row. Workers can get a value only through a subquery.
  RandomQuery next_rescan() {
    query_ = {};
    const std::string changing =
        all({end(), inequality(), "(SELECT a)",
             any({"", " AND distance >= (SELECT 3 * n)", " AND distance <= (SELECT n)",
                  " AND target <> (SELECT b)", " AND source IN (SELECT id FROM chosen)"})});
    const std::string from =
        all({" FROM @ WHERE ", changing, one_in(2) ? "" : " AND " + condition(1)});
    const std::string inner =
        one_in(3) ? "SELECT count(*), sum(hash_record((source, target, distance)))" + from
                  : grouped(from);
    query_.sql = all({"SELECT a, (SELECT sum(hash_record(q)) FROM (", inner,
                      ") q) FROM (SELECT * FROM pairs ORDER BY n % 3, b, a LIMIT 4 OFFSET ",
                      any({"0", "6", "12", "18"}), ") outer_rows"});
    return query_;
  }

 private:
  bool one_in(unsigned count) { return random_() % count == 0; }
  std::string any(const Strings& choices) { return choices[random_() % choices.size()]; }
  // Unlike those of a call, the parts are worked out in order.
  static std::string all(const Strings& parts) {
    std::string text;
    for (const std::string& part : parts) text += part;
    return text;
  }

  std::string end() { return any({"source", "target"}); }
  std::string direction() { return any({"", "", " DESC", " DESC NULLS LAST", " NULLS FIRST"}); }
  std::string inequality() { return any({" < ", " <= ", " > ", " >= "}); }
  std::string comparison() { return one_in(2) ? inequality() : any({" = ", " = ", " <> "}); }
  std::string conversion() { return one_in(4) ? any(ids_.conversions) : ""; }

  // As it is, as a parameter, or from a subquery.
  std::string passed(const std::string& value) {
    if (one_in(10)) return "(SELECT " + value + ')';
    if (!one_in(4)) return value;
    query_.arguments.push_back(value);
    return '$' + std::to_string(query_.arguments.size());
  }
  std::string literal() { return (one_in(25) ? "NULL" : any(ids_.ids)) + "::" + ids_.type; }
  std::string id() {
    const bool is_between = ids_.conversions[0] == "::numeric" && one_in(8);
    if (is_between)
      return passed(
          any({"40.5", "-0.5", "1e30", "'NaN'::numeric", "'-inf'::float8", "3000000000"}));
    return all({passed(literal()), conversion()});
  }
  std::string distance() { return one_in(25) ? "NULL::int" : any(distances_); }

  template <class Make>
  std::string array(Make make, const std::string& type) {
    if (one_in(20)) return passed(any({"NULL", "'{}'"}) + "::" + type + "[]");
    std::string items = (this->*make)();
    for (unsigned count = random_() % (one_in(3) ? 40 : 4); count > 0; --count)
      items += ", " + (this->*make)();
    return passed("ARRAY[" + items + ']');
  }
  std::string quantifier() {
    return one_in(4) ? all({comparison(), any({"ANY", "ALL"})})
                     : any({" = ANY", " = ANY", " <> ALL"});
  }
  // A subquery would be taken for a set of rows.
  static std::string as_array(const std::string& array) { return " (coalesce(" + array + "))"; }

  std::string simple_condition() {
    switch (random_() % 16) {
      case 0:
      case 1:
      case 2:
        return all({end(), comparison(), id()});
      case 3:
        return all({id(), comparison(), end()});
      case 4:
        return all({end(), " BETWEEN ", id(), " AND ", id()});
      case 5:
      case 6:
        return all(
            {end(), conversion(), quantifier(), as_array(array(&QueryMaker::literal, ids_.type))});
      case 7:
      case 8:
      case 9:
        return all({"distance", comparison(), passed(distance())});
      case 10:
        return all({"distance", quantifier(), as_array(array(&QueryMaker::distance, "int"))});
      case 11:
        return all({end(), conversion(), comparison(), end()});
      case 12:
        return all({any({"(source, target)", "(target, source)"}), comparison(), "(", id(), ", ",
                    id(), ")"});
      case 13:
        return one_in(2) ? all({"(distance, ", end(), ")", inequality(), "(", distance(), ", ",
                                id(), ")"})
                         : all({"(", end(), ", distance * 2)", inequality(), "(", id(), ", 6)"});
      case 14:
        return replaced(any(ids_.tests), '#', end());
      default:
        return any({"distance::int % 2 = 0", "distance IS NULL", "target IS NOT NULL",
                    "source NOT IN (SELECT id FROM chosen WHERE id IS NOT NULL)",
                    "(source::text < target::text) = (distance > 2)"});
    }
  }

  std::string condition(int depth = 2) {
    if (depth == 0 || one_in(2)) return simple_condition();
    if (one_in(12)) return all({"(", passed(literal()), " IS NULL OR ", condition(depth - 1), ")"});
    return all({one_in(8) ? "NOT (" : "(", condition(depth - 1), any({" AND ", " OR "}),
                condition(depth - 1), ")"});
  }
  std::string where() {
    if (one_in(10)) return "";
    return all({" WHERE ", condition(), one_in(3) ? " AND " + simple_condition() : ""});
  }
  static std::string digest(const std::string& query) {
    return "SELECT count(*), sum(hash_record(q)) FROM (" + query + ") q";
  }

  std::string rows() {
    return digest(all({"SELECT ", any({"*", "*", "target", "distance"}), " FROM @", where()}));
  }

  std::string page() {
    query_.is_ordered = true;
    const Strings keys =
        any({"s", "t"}) == "s" ? Strings{"source", "target"} : Strings{"target", "source"};
    const std::string limit =
        all({" LIMIT ", any({"1", "7", "50", "700", "3000"}), one_in(5) ? " OFFSET 450" : ""});
    if (one_in(6)) {
      const std::string only = any({"source", "target", "distance"});
      return all({"SELECT ", only, " FROM @", where(), " ORDER BY 1", direction(), limit});
    }
    return all({"SELECT * FROM @", where(), " ORDER BY ",
                one_in(4) ? "distance" + direction() + ", " : "", keys[0],
                one_in(8) ? conversion() : "", direction(), ", ", keys[1], direction(),
                ", source, target", limit});
  }

  std::string aggregates() {
    const auto one = [&] {
      if (one_in(5))
        return all({any({"min(", "max("}), end(), one_in(6) ? conversion() : "", ")::text"});
      return all({any({"count(*)", "count(*)", "count(target)", "sum(distance)", "avg(distance)",
                       "min(distance)", "max(distance)"}),
                  one_in(12) ? " FILTER (WHERE " + simple_condition() + ')' : ""});
    };
    std::string list = one();
    while (one_in(2)) list += ", " + one();
    return list;
  }
  std::string grouped(const std::string& from, const Strings& more_keys = {}) {
    if (one_in(3)) return all({"SELECT ", aggregates(), from});
    Strings keys = {"source", "target",   "distance",     "source",
                    "target", "distance", "distance > 2", replaced(ids_.grouping, '#', end())};
    keys.insert(keys.end(), more_keys.begin(), more_keys.end());
    if (one_in(8)) return all({"SELECT DISTINCT ", any(keys), from});
    return all({"SELECT ", any(keys), ", ", aggregates(), from, " GROUP BY 1",
                one_in(6) ? " HAVING sum(distance) > 40" : ""});
  }
  std::string totals() { return grouped(" FROM @" + where()); }

  std::string set_totals() {
    const auto in_some = [&](const std::string& column) {
      return all({column, conversion(), " IN (SELECT id FROM chosen",
                  one_in(2) ? " WHERE label > 2)" : ")"});
    };
    const std::string also = one_in(2) ? "" : " AND " + condition(1);
    if (one_in(3)) return grouped(all({" FROM @ WHERE ", in_some(end()), also}));
    if (one_in(5))
      return grouped(all({" FROM @ WHERE ", in_some("source"), " AND ", in_some(end()), also}));
    const std::string other = any({"", "", " JOIN pairs ON " + end() + " = a",
                                   " LEFT JOIN pairs ON id = a", " JOIN pairs ON label = n"});
    return grouped(all({" FROM @ JOIN chosen ON ", end(), " = id", conversion(), other, " WHERE ",
                        one_in(5) ? in_some(end()) : "true", also}),
                   {"id", "label", "label"});
  }

  std::string join_condition() {
    const std::string a = 'a' + conversion();
    const std::string both = "(source, target) = (" + a + ", b)";
    const std::string on = any(
        {both, both, both + " OR (target, source) = (a, b)", "source = " + a + " AND distance <= n",
         "target = " + a, "source = a AND target" + inequality() + 'b',
         "source = a AND target IN (a, b)", "(source = a OR target = a) AND distance = n",
         "source::text = a::text AND target = b"});
    return all({"(", on, ")", one_in(2) ? "" : " AND " + condition(1)});
  }
  std::string join() {
    if (one_in(4))
      return all({"SELECT * FROM pairs WHERE ", any({"", "NOT "}), "EXISTS (SELECT FROM @ WHERE ",
                  join_condition(), ")"});
    return digest(all({"SELECT ", any({"*", "a, distance", "n, source"}), " FROM pairs ",
                       any({"", "LEFT "}), "JOIN @ ON ", join_condition(),
                       any({"", "", "", " WHERE distance IS NULL", " WHERE distance < 4"})}));
  }

  std::string nested() {
    switch (random_() % 7) {
      case 0:
        return all({"SELECT a, (SELECT (", aggregates(), ", 1)::text FROM @ WHERE ",
                    join_condition(), ") FROM pairs"});
      case 1:
        return all({"SELECT * FROM pairs, LATERAL (SELECT * FROM @ WHERE ", join_condition(),
                    " ORDER BY ", any({"", "distance DESC, "}), "target, source LIMIT 3) first"});
      case 2:
        return all({"SELECT *, (SELECT count(*) FROM chosen WHERE label < distance) FROM pairs",
                    " LEFT JOIN @ ON (source, target) = (a, b) AND ", condition(1)});
      case 3:
        return digest(all({"SELECT * FROM pairs LEFT JOIN @ ON (source, target) = (a, b), LATERAL",
                           " (SELECT max(label + distance), target AS t FROM chosen) x", where()}));
      case 4:
        return digest(
            all({"SELECT * FROM @", where(), " UNION ALL SELECT * FROM @ WHERE distance = 1"}));
      case 5:
        // Before 18, PostgreSQL skips a sort by a column that WHERE fixes, even above a ROLLUP.
        return all({"SELECT source, distance, count(*), rank() OVER (ORDER BY distance + 0) FROM @",
                    " WHERE target = ", id(), " AND ", condition(1),
                    " GROUP BY ROLLUP (distance, source)"});
      default:
        return digest(all({"SELECT * FROM chosen FULL JOIN (SELECT * FROM @ WHERE target = ", id(),
                           ") d ON source = id", where()}));
    }
  }

  std::mt19937 random_;
  IdKind ids_;
  Strings distances_;
  RandomQuery query_;
};

}  // namespace apsp2::test
