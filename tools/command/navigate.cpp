#include <nlohmann/json.hpp>

#include <autoboot/numeric/error.hpp>
#include <autoboot/study/navigate.hpp>

#include "study_options.hpp"

namespace autoboot::command {
namespace {

Exit run_navigate(const Arguments& arguments) {
  Navigation navigation{.names = arguments.list("--vary")};
  const std::vector<std::string>& names = navigation.names;
  if (arguments.has("--minimum")) navigation.to = Destination::minimum;
  if (arguments.has("--extremes")) navigation.to = Destination::extremes;
  navigation.tolerance = arguments.number("--tolerance", navigation.tolerance).to_double();
  navigation.max_points =
      static_cast<std::size_t>(arguments.integer("--max-points", static_cast<int>(navigation.max_points), 1));
  const Route route =
      navigate(load_problem(arguments), navigation, choose_backend(arguments), study_options(arguments, names, false));
  const bool decided = route.verdict != Verdict::undecided;
  Json json{{"at", to_json(names, route.at)},
            {"value", decided ? Json(route.value) : Json()},
            {"verdict", to_string(route.verdict)}};
  std::string text;
  if (decided)
    text = fmt::format("{} {}, navigator {:.6g}\n", describe(names, route.at), to_string(route.verdict), route.value);
  for (std::size_t i = 0; i < route.extremes.size(); ++i) {
    const auto& [least, greatest] = route.extremes[i];
    json["extent"][names[i]] = {to_json(least[i]), to_json(greatest[i])};
    json["extremes"][names[i]] = Json::array({to_json(names, least), to_json(names, greatest)});
    text +=
        fmt::format("least {0}: {1}\ngreatest {0}: {2}\n", names[i], describe(names, least), describe(names, greatest));
  }
  json["points"] = to_json(names, route.points);
  return print_study(arguments, route, std::move(json), text);
}

const Register navigate_command(Command{
    .name = "navigate",
    .help = "Searches from the problem's point for an allowed one",
    .options = problem_options() +
               Options{{"--vary", "NAME ...", "An operator whose dimension may change", true, true},
                       {"--minimum", "", "Goes on to the minimum of the navigator function"},
                       {"--extremes", "", "Goes on to the least and greatest value of each name on the island"},
                       {"--tolerance", "T", "The error allowed in a minimum or an extreme; by default 1e-6"},
                       {"--max-points", "N", "Gives up after this many points"}} +
               solver_options(),
    .run = run_navigate});

}  // namespace
}  // namespace autoboot::command
