#include <regex>

#include <autoboot/numeric/rational.hpp>

#include "range_problems.hpp"
#include "run_command.hpp"
#include "scratch.hpp"

using namespace run_command;
using autoboot::Number;

TEST_CASE("A printed range covers the points that were found, and offers no excluded point as evidence") {
  const Scratch scratch;
  const std::string gap = GENERATE("3.2 + x^2", "3.2 + (30*(x + 0.01))^2", "3.2 + (x/7 - 0.3)^2");
  const Words words{"navigate",     scratch.write("p.toml", range_problems::on_a_line(gap, "x = 0.01")),
                    "--vary",       "x",
                    "--extremes",   "--out",
                    scratch / "out"};
  const Json found = result(words);
  const std::string text = run(words + Words{"--quiet"}, 0);
  CHECK_THAT(text,
             ContainsSubstring("may be too short") && !ContainsSubstring("excluded") && !ContainsSubstring("-0.00 "));
  std::smatch range;
  REQUIRE(std::regex_search(text, range, std::regex(R"(x = (\S+) \+- (\S+))")));
  const autoboot::Rational middle = Number(range.str(1)).rational();
  const autoboot::Rational error = Number(range.str(2)).rational();
  const Number least = found["excluded"]["x"][0]["x"].get<double>();
  const Number greatest = found["excluded"]["x"][1]["x"].get<double>();
  CHECK(Number(middle - error) <= least);
  CHECK(Number(middle + error) >= greatest);
  CHECK(Number(error).to_double() < 1.15 * (greatest.to_double() - least.to_double()) / 2);
}

TEST_CASE("A navigation that runs out of points prints its best one") {
  const Scratch scratch;
  const Words words{"navigate",     scratch.write("p.toml", range_problems::on_a_line("3.2 + x^2", "x = 1.5")),
                    "--vary",       "x",
                    "--max-points", "2"};
  const Json found = result(words, 3);
  CHECK(found["at"] == found["points"][1]["at"]);
  CHECK(found["value"].get<double>() == Approx(found["points"][1]["value"].get<double>()).epsilon(0.1));
  CHECK_THAT(run(words + Words{"--quiet"}, 3), ContainsSubstring("is the best point so far, navigator 0."));
}
