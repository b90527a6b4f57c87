#include <autoboot/group/catalogue.hpp>
#include <autoboot/io/equations.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/process.hpp>

#include <nlohmann/json.hpp>

#include "catch.hpp"
#include "scratch.hpp"
#include "skip.hpp"

using namespace autoboot;

namespace {

const std::string hostile = R"(a"\end{align*}\input x_1^%$#&~<é漢σ)";

System doublet_and_singlets() {
  const Group group = find_group("SmallGroup(8,4)");
  System system = System::generate(
      {{hostile, group.irrep("rep[5]")}, {"O", group.singlet(), "\\epsilon'"}, {"σ", group.irrep("rep[2]")}});
  return system.set_tex(group.singlet(), "I^+");
}

}  // namespace

TEST_CASE("One scalar's equation in each format") {
  const System system = System::generate({{"sigma", find_group("Z(2)").irrep("vector")}});
  CHECK(fmt::format("{}", system) ==
        "(1) 0 = F-(sigma,sigma,sigma,sigma; 1)\n"
        "      + sum[O: singlet, even spin] lambda(sigma,sigma,O)^2 F-(sigma,sigma,sigma,sigma; O)");
  CHECK_THAT(fmt::format("{:align}", system), ContainsSubstring(R"(F^{{\sigma}{\sigma},{\sigma}{\sigma}}_{-,1})"));
  CHECK(nlohmann::json::parse(fmt::format("{:json}", system))["equations"] ==
        nlohmann::json::parse(R"([{"F": "-", "terms": [
    {"coefficient": "1", "exchanged": "1", "ope": [], "block": ["sigma", "sigma", "sigma", "sigma"]},
    {"coefficient": "1", "exchanged": {"irrep": "singlet", "spin": "even"},
     "ope": [["sigma", "sigma", "O"], ["sigma", "sigma", "O"]], "block": ["sigma", "sigma", "sigma", "sigma"]}]}])"));
}

TEST_CASE("Any name stays text in JSON, and several coefficients are told apart") {
  const std::string text = fmt::format("{:json}", doublet_and_singlets());
  const nlohmann::json json = nlohmann::json::parse(text);
  CHECK(json["operators"][0]["name"] == hostile);
  CHECK(json["summed"] == "O'");
  CHECK_THAT(text, ContainsSubstring("\"indices\": [0, 1]"));
}

TEST_CASE("pdflatex compiles the equations, whatever the names") {
  const Scratch scratch;
  const std::string tex = fmt::format("{:tex}", doublet_and_singlets());
  CHECK_THAT(tex, ContainsSubstring("{\\epsilon'}") && ContainsSubstring("{I^+}") && !ContainsSubstring("\\input"));
  if (!can_run({"pdflatex", "--version"})) return;
  const detail::process::Outcome outcome =
      detail::process::run({"pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-output-directory",
                            scratch.path(), scratch.write("equations.tex", tex)});
  CAPTURE(outcome.log);
  CHECK(outcome.succeeded());
  CHECK(scratch.read("equations.pdf").starts_with("%PDF"));
}
