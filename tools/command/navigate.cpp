#include <cmath>
#include <nlohmann/json.hpp>

#include <autoboot/io/results.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/navigation/landscape.hpp>
#include <autoboot/study/navigate.hpp>

#include "study_options.hpp"
#include "terminal.hpp"

namespace autoboot::command {
namespace {

/// The values of --lambda, as in 11,15,19. With none, the file's.
std::vector<std::string> ladder(const Arguments& arguments) {
  const std::string text = arguments.text("--lambda");
  std::vector<std::string> rungs;
  for (std::size_t start = 0; start <= text.size(); start += rungs.back().size() + 1)
    rungs.push_back(text.substr(start, text.find(',', start) - start));
  return rungs;
}

void describe_route(const Route& route, Json& json, std::string& text) {
  const std::vector<std::string>& names = route.names;
  const bool decided = route.verdict != Verdict::undecided;
  json["at"] = to_json(names, route.at);
  json["value"] = decided && std::isfinite(route.value) ? Json(route.value) : Json();
  json["verdict"] = to_string(route.verdict);
  if (decided)
    text += fmt::format("{} {}, navigator {:.6g}\n", describe(names, route.at), to_string(route.verdict), route.value);
  for (const Edge& edge : route.edges) {
    const std::string& name = names[edge.name];
    json["extent"][name].push_back(edge.excluded ? to_json(edge.allowed[edge.name]) : Json());
    json["extremes"][name].push_back(to_json(names, edge.allowed));
    json["excluded"][name].push_back(edge.excluded ? to_json(names, *edge.excluded) : Json());
    text += fmt::format("{} {}: {}{}\n", edge.greatest ? "greatest" : "least", name, describe(names, edge.allowed),
                        edge.excluded ? "\n  excluded beyond it: " + describe(names, *edge.excluded)
                                      : "\n  that is only as far as the search got");
  }
  for (std::size_t k = 0; k < route.edges.size(); k += 2) {
    const std::size_t i = route.edges[k].name;
    if (!route.edges[k].excluded || !route.edges[k + 1].excluded) continue;
    const double least = (*route.edges[k].excluded)[i].to_double();
    const double greatest = (*route.edges[k + 1].excluded)[i].to_double();
    // Two digits of the error, which is rounded up so that the range is covered.
    const int digits = std::max(0, 1 - static_cast<int>(std::floor(std::log10((greatest - least) / 2))));
    const double unit = std::pow(10.0, -digits);
    const double middle = std::round((least + greatest) / 2 / unit) * unit;
    text += fmt::format("{} = {:.{}f} +- {:.{}f}\n", names[i], middle, digits,
                        std::ceil(std::max(greatest - middle, middle - least) / unit) * unit, digits);
  }
  json["points"] = to_json(names, route.points);
}

Exit run_navigate(const Arguments& arguments) {
  Navigation navigation{.names = arguments.list("--vary"), .ranges = arguments.list("--range")};
  if (arguments.has("--minimum")) navigation.to = Destination::minimum;
  if (arguments.has("--extremes") || arguments.has("--range")) navigation.to = Destination::extremes;
  if (arguments.has("--extremes")) navigation.ranges.clear();
  navigation.tolerance = arguments.number("--tolerance").to_double();
  if (arguments.has("--tolerance") && navigation.tolerance == 0)
    detail::fail("--tolerance 0: give one from 1e-12 to 0.1");
  navigation.max_points =
      static_cast<std::size_t>(arguments.integer("--max-points", static_cast<int>(navigation.max_points), 1));

  // Every rung is read first, so that a mistake in the last does not wait for the others.
  std::vector<Problem> problems;
  for (const std::string& rung : ladder(arguments)) {
    Arguments own = arguments;
    if (arguments.has("--lambda")) own.given["--lambda"] = {rung};
    problems.push_back(load_problem(own));
  }
  const AnyBackend backend = choose_backend(arguments);
  Route route;
  Json json;
  Json rungs = Json::array();
  std::string text;
  for (const Problem& problem : problems) {
    const int lambda = problem.options().lambda;
    const bool several = problems.size() > 1;
    if (several) note(arguments, fmt::format("lambda = {}", lambda));
    io::ResultDirectory directory(arguments.text("--out") + (several ? fmt::format("/lambda-{}", lambda) : ""));
    StudyOptions options = study_options(arguments, detail::navigated_names(problem, navigation.names), false);
    if (arguments.has("--out")) options.journal = &directory;
    Route next = navigate(problem, navigation, backend, options);
    next.iterations += route.iterations;
    next.warnings.insert(next.warnings.begin(), route.warnings.begin(), route.warnings.end());
    if (navigation.from != nullptr && !route.complete)
      next.warnings.push_back(fmt::format("the search before lambda = {} was not complete: {}", lambda, route.reason));
    route = std::move(next);
    navigation.from = &route;
    json = {{"lambda", lambda}};
    if (several) text += fmt::format("{}lambda = {}\n", text.empty() ? "" : "\n", lambda);
    describe_route(route, json, text);
    rungs.push_back(json);
    if (route.verdict != Verdict::allowed || interrupted()) break;
  }
  if (problems.size() > 1) json["ladder"] = std::move(rungs);
  if (!route.edges.empty())
    text += "The search is local: it follows one island, and each extreme is the nearest on it.\n";
  return print_study(arguments, route, std::move(json), text);
}

const Register navigate_command(Command{
    .name = "navigate",
    .help = "Searches from the problem's point for an allowed one, and for the ranges of an island",
    .options = problem_options() +
               Options{
                   {"--vary", "NAME ...", "An operator's dimension, a parameter, or a gap as IRREP:SPIN", true, true},
                   {"--minimum", "", "Goes on to the minimum of the navigator function"},
                   {"--extremes", "", "Goes on to the least and greatest value of each name on the island"},
                   {.name = "--range", .values = "NAME", .help = "The same for this name only", .repeats = true},
                   {"--tolerance", "T",
                    "The error allowed in a minimum or an extreme; for that by default 1/1000 of its range"},
                   {"-o,--out", "DIR", "Keeps the route there; the same command goes on from it"},
                   {"--max-points", "N", "Gives up after this many points"}} +
               solver_options(),
    .run = run_navigate});

}  // namespace
}  // namespace autoboot::command
