// The command line: its options, its help and its exit codes.
#include <CLI/CLI.hpp>
#include <iostream>

#include "client/commands/compute.h"
#include "client/commands/export.h"
#include "client/commands/load.h"
#include "client/commands/report.h"
#include "client/commands/results.h"
#include "client/commands/run.h"
#include "client/help.h"
#include "client/input/open.h"
#include "client/input/table/record_reader.h"
#include "client/server/database.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr int kExitFailure = 1;
constexpr int kExitUsage = 2;
constexpr int kExitCancelled = 130;

void add_connection_options(CLI::App& app, Address& address) {
  const std::string group = "Connection, as in psql";
  app.add_option("-d,--dbname", address.database, "Database name, URI or connection string")
      ->group(group);
  app.add_option("-h,--host", address.host, "Server host or socket directory")->group(group);
  app.add_option("-p,--port", address.port, "Server port")->group(group);
  app.add_option("-U,--username", address.user, "Role to connect as")->group(group);
  app.add_flag("-w,--no-password", address.never_prompt, "Never ask for a password")->group(group);
  app.add_flag("-W,--password", address.always_prompt, "Ask for a password first")->group(group);
}

char parse_delimiter(const std::string& typed) {
  if (typed == "tab" || typed == "\\t") return '\t';
  if (typed == "space") return kSpaces;
  if (typed.size() == 1 && typed != "\"") return typed[0];
  throw CLI::ValidationError("--delimiter", "give one character, tab or space");
}

void add_file_options(CLI::App* command, LoadOptions& options) {
  ReadOptions& reading = options.reading;
  command->add_option("FILE", options.file, "A graph file, or - for standard input")->required();
  command->add_option("-t,--table", options.table, "The table to create");
  command->add_flag("--replace", options.replace, "Replace the table if it exists");
  command->add_option("-c,--columns", reading.columns, "The two ends, by name or by number from 1")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->option_text("A,B");
  command->add_option("--cost-column", reading.cost_column,
                      "A column or attribute to keep as cost");
  command->add_option("--reverse-cost-column", reading.reverse_cost_column,
                      "One to keep as reverse_cost, from target to source");
  command->add_option("--id-column", reading.id_column, "One to keep as the edge's id");
  command->add_option("--direction-column", reading.direction_column,
                      "One that says whether an edge is one-way, or none (default: detected)");
  command->add_option("--keep", reading.keep, "Further columns or attributes to put in the table")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->option_text("A,B,...");
  command->add_flag("--decimal-comma", reading.decimal_comma,
                    "A cost of 1,250 is one and a quarter");
  command->add_option("--format", reading.format, "Default: detected")
      ->check(CLI::IsMember(format_names()));
  command->add_option("--member", reading.member, "The file to read from an archive");
  command->add_option("--sheet", reading.sheet, "The sheet to read from a workbook");
  command->add_flag_callback(
      "--no-labels", [&] { reading.use_labels = false; }, "Name vertices by id, not by label");
  command->add_option_function<std::string>(
      "--delimiter", [&](const std::string& typed) { reading.delimiter = parse_delimiter(typed); },
      "One character, tab or space (default: detected)");
  command->add_flag_callback(
      "--header", [&] { reading.header = true; }, "The first row names the columns");
  command
      ->add_flag_callback(
          "--no-header", [&] { reading.header = false; }, "The first row is an edge")
      ->excludes("--header");
  command->add_option("--skip", reading.skip_lines, "Pass over this many lines first")
      ->check(CLI::Range(0, INT_MAX))
      ->option_text("N");
  command->add_option_function<std::string>(
      "--comments",
      [&](const std::string& marks) { reading.comment_marks = marks == "none" ? "" : marks; },
      "Characters that start a comment line, or none (default: #%)");
  command->add_option("--encoding", reading.encoding,
                      "Such as koi8-r (default: UTF-8, UTF-16 or Windows-1252)");
  command->add_flag("--text-ids", reading.text_ids, "Keep ids as text, exactly as written");
  command
      ->add_flag("--integer-ids", reading.integer_ids,
                 "Read ids such as 12.0 and 1e+05 as integers")
      ->excludes("--text-ids");
}

void add_direction(CLI::App* command, const std::function<void(bool)>& choose) {
  command->add_flag_callback(
      "--directed", [choose] { choose(true); }, "A row leads from its source to its target only");
  command
      ->add_flag_callback(
          "--undirected", [choose] { choose(false); }, "A row leads both ways")
      ->excludes("--directed");
}

CLI::App* add_run(CLI::App& app, RunOptions& options) {
  CLI::App* command = app.add_subcommand("run", "Go from a graph file to a report in one step");
  command->add_option("-o,--output", options.output, "The report (default: named after the file)");
  add_direction(command, [&](bool directed) { options.directed = directed; });
  command->add_flag("--hops", options.hops, "Count hops, even if the file has costs");
  add_file_options(command, options.loading);
  return command;
}

CLI::App* add_load(CLI::App& app, LoadOptions& options) {
  CLI::App* command = app.add_subcommand("load", "Load a graph file into a new table of edges");
  add_file_options(command, options);
  command->get_option("--table")->required();
  return command;
}

CLI::App* add_compute(CLI::App& app, ComputeOptions& options) {
  static constexpr const char* kArguments[][3] = {
      {"source_column", "NAME", "The column of one end"},
      {"target_column", "NAME", "The column of the other end"},
      {"cost_column", "NAME", "The column of costs (default: every edge is one hop)"},
      {"reverse_cost_column", "NAME", "The column of costs from target to source"},
      {"id_column", "NAME", "The column of edge ids, which routes then name"},
      {"result", "NAME", "The result's name (default: EDGES_distances)"},
      {"method", "NAME", "auto (default), pipeline, paper, exact, oracle, labels or search"},
      {"storage", "NAME", "packed (default), or rows for an indexed table"},
      {"vertices", "IDS", "Further vertices: a table, a query, or ids such as 1,2"},
      {"sources", "IDS", "Only rows from these: a table, a query, or ids such as 1,2"},
      {"max_distance", "N", "Only pairs at most this many hops apart"},
      {"max_cost", "X", "Only pairs at most this costly"},
      {"landmarks", "N", "How many landmarks the oracle keeps"},
      {"seed", "N", "The seed of the sampling (default: 0)"},
      {"shard", "N", "Which slice of the sources to compute, from 0"},
      {"shards", "N", "How many such slices there are"},
  };
  CLI::App* command = app.add_subcommand("compute", "Compute the distances of a table of edges");
  command->add_option("EDGES", options.edges, "A table, a view or a query")->required();
  add_direction(
      command, [&](bool directed) { options.arguments["directed"] = directed ? "true" : "false"; });
  for (const auto& [name, kind, help] : kArguments) {
    const auto keep = [&options, key = name](const std::string& value) {
      options.arguments[key] = value;
    };
    command->add_option_function<std::string>(flag_for(name), keep, help)->option_text(kind);
  }
  return command;
}

CLI::App* add_pair(CLI::App& app, const char* name, const char* help, PairOptions& options) {
  CLI::App* command = app.add_subcommand(name, help);
  command->add_option("RESULT", options.result, "The result's name")->required();
  command->add_option("FROM", options.source, "A vertex")->required();
  command->add_option("TO", options.target, "Another")->required();
  return command;
}

CLI::App* add_route(CLI::App& app, RouteOptions& options) {
  CLI::App* command =
      add_pair(app, "route", "Print a shortest route between two vertices", options);
  command->add_option("--via", options.via, "Stop at these vertices, in order")
      ->allow_extra_args(false)
      ->option_text("A,B,...");
  command->add_option("--avoid", options.avoid, "Pass none of these vertices")
      ->allow_extra_args(false)
      ->option_text("A,B,...");
  command->add_option("--avoid-edges", options.avoid_edges, "Take none of the edges with these ids")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->option_text("ID,...");
  command
      ->add_option("--alternatives", options.alternatives, "The N cheapest routes, or all if fewer")
      ->check(CLI::Range(1, INT_MAX))
      ->excludes("--via")
      ->option_text("N");
  command->add_option("--routes", options.routes, "Up to this many, where several are as short")
      ->check(CLI::Range(1, INT_MAX))
      ->excludes("--via", "--avoid", "--avoid-edges", "--alternatives")
      ->option_text("N");
  return command;
}

CLI::App* add_export(CLI::App& app, ExportOptions& options) {
  CLI::App* command =
      app.add_subcommand("export", "Write a result as CSV, TSV, JSON or a NumPy matrix");
  command->add_option("RESULT", options.result, "The result's name")->required();
  command->add_option("-o,--output", options.output,
                      "The file to write (default: standard output)");
  command->add_option("--format", options.format, "Default: as the file's name says, otherwise csv")
      ->check(CLI::IsMember({"csv", "tsv", "json", "jsonl", "npy"}));
  return command;
}

CLI::App* add_report(CLI::App& app, ReportOptions& options) {
  CLI::App* command =
      app.add_subcommand("report", "Write a web page with a result's figures and map");
  command->add_option("RESULT", options.result, "The result's name")->required();
  command->add_option("-o,--output", options.output, "The file to write, or - for standard output")
      ->required();
  command
      ->add_option(
          "--map-vertices", options.map_vertices,
          "The most vertices to draw (default: " + std::to_string(options.map_vertices) + ")")
      ->check(CLI::Range(1, 1'000'000))
      ->option_text("N");
  return command;
}

// In reverse, as CLI11 takes them. -h names the host, but with no host after it asks for help.
Strings read_arguments(int argc, char** argv) {
  Strings arguments(argv + std::min(argc, 1), argv + argc);
  if (!arguments.empty() && arguments[0] == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  if (!arguments.empty() && is_one_of(arguments.back(), {"-h", "-?"}) &&
      std::find(arguments.begin(), arguments.end(), "--") == arguments.end())
    arguments.back() = "--help";
  return {arguments.rbegin(), arguments.rend()};
}

// For a command line that names no known command.
std::string explain_missing_command(CLI::App& app, const std::string& otherwise) {
  Strings commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  const Strings rest = app.remaining();
  if (rest.empty() || rest[0].starts_with('-')) return otherwise;
  const std::string meant = suggest_command(rest[0], commands);
  return excerpt(rest[0]) + " is not a command" +
         (meant.empty() ? "" : "; did you mean apsp2 " + meant + "?");
}

int dispatch(int argc, char** argv) {
  CLI::App app("All-pairs distances in PostgreSQL.", "apsp2");
  // -h is the host.
  app.set_help_flag("--help", "Show this help");
  app.set_version_flag("-V,--version", "apsp2 " APSP2_VERSION, "Show the version");
  app.require_subcommand(0, 1);

  Address address;
  RunOptions running;
  LoadOptions loading;
  PairOptions pair;
  RouteOptions routing;
  Strings names;
  ComputeOptions computing;
  ExportOptions exporting;
  ReportOptions reporting;
  add_run(app, running)->callback([&] { run(address, running); });
  add_load(app, loading)->callback([&] { load(address, loading); });
  add_compute(app, computing)->callback([&] { compute(address, computing); });
  add_pair(app, "distance", "Print the distance between two vertices", pair)->callback([&] {
    print_distance(address, pair);
  });
  add_route(app, routing)->callback([&] { print_route(address, routing); });
  add_export(app, exporting)->callback([&] { export_result(address, exporting); });
  add_report(app, reporting)->callback([&] { report(address, reporting); });
  app.add_subcommand("list", "List the results")->callback([&] { list_results(address); });
  app.add_subcommand("drop", "Remove results")
      ->callback([&] { drop_results(address, names); })
      ->add_option("RESULT", names, "Their names")
      ->required();
  add_connection_options(app, address);
  app.footer(help_footer(""));
  for (CLI::App* command : app.get_subcommands({})) {
    add_connection_options(*command, address);
    command->footer(help_footer(command->get_name()));
  }

  try {
    app.parse(read_arguments(argc, argv));
    if (app.get_subcommands().empty())
      throw CLI::RequiredError("a command, such as run, load, compute, export or report,");
  } catch (const CLI::Success& request) {
    if (const std::string cause = explain_missing_command(app, "");
        app.get_subcommands().empty() && !cause.empty()) {
      std::cerr << "apsp2: " << printable(cause) << '\n';
      return kExitUsage;
    }
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string cause =
        app.get_subcommands().empty() ? explain_missing_command(app, error.what()) : error.what();
    std::cerr << "apsp2: " << printable(cause) << (cause.ends_with('?') ? "\n" : "; see --help\n");
    return kExitUsage;
  }
  return 0;
}

}  // namespace
}  // namespace apsp2::client

int main(int argc, char** argv) {
  namespace client = apsp2::client;
  // Otherwise std::cin reports a read error as the end of the input.
  std::ios::sync_with_stdio(false);
  try {
    return client::dispatch(argc, argv);
  } catch (const client::Cancelled&) {
    std::cerr << "apsp2: cancelled\n";
    return client::kExitCancelled;
  } catch (const std::exception& error) {
    std::cerr << "apsp2: " << client::printable(error.what()) << '\n';
    return client::kExitFailure;
  }
}
