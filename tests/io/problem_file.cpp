#include <autoboot/io/problem_file.hpp>
#include <autoboot/numeric/error.hpp>

#include "catch.hpp"
#include "scratch.hpp"

using namespace autoboot;

namespace {

const std::string plain = R"toml(group = "Z(2)"
dimension = 3
[operators]
sigma = { irrep = "vector", delta = 0.5181 }
epsilon = { irrep = "singlet", delta = 1.4127 }
[[gaps]]
irrep = "singlet"
spin = 0
delta = 3
[truncation]
lambda = 7
spins = "0..3, 9"
)toml";

std::string edited(const std::string& from, const std::string& to, std::string text = plain) {
  REQUIRE(text.find(from) != std::string::npos);
  return text.replace(text.find(from), from.size(), to);
}

Problem parse(const std::string& text) { return io::parse_problem(text, "p.toml"); }

}  // namespace

TEST_CASE("A problem file says what the same calls say") {
  const Problem read = parse(plain);
  Problem made(read.system(), {.dimension = 3, .lambda = 7, .spins = {0, 1, 2, 3, 9}});
  made.set("sigma", 0.5181).set("epsilon", 1.4127).gap(read.system().group().singlet(), 0, 3);
  CHECK(read.fingerprint() == made.fingerprint());
  CHECK(read.system().externals().front().name == "sigma");
}

TEST_CASE("A number is the decimal that was typed") {
  CHECK(parse(edited("0.5181", "0.51814890000000000000000001")).delta("sigma") ==
        Number("0.51814890000000000000000001"));
  CHECK(parse(edited("0.5181", "\"5/8\"")).delta("sigma") == Number("0.625"));
  CHECK(parse(edited("0.5181", "5_181e-4")).delta("sigma") == Number("0.5181"));
}

TEST_CASE("Files as people type them give the same problem") {
  const std::string expected = parse(plain).fingerprint();
  const auto [from, to] =
      GENERATE(table<std::string, std::string>({{"\"Z(2)\"", "“ z2 ”"},
                                                {"dimension = 3", "\tdimension\u00A0=\u00A03.0  # it's d"},
                                                {"0.5181", ".5181"},
                                                {"\"0..3, 9\"", "[9, \"0 .. 2\", 3, 3]"},
                                                {"[[gaps]]", "[gaps]"},
                                                {"lambda = 7", "lambda = \"7\""},
                                                {"group", "version = 1\ngroup"}}));
  CAPTURE(to);
  CHECK(parse(edited(from, to)).fingerprint() == expected);
}

TEST_CASE("A file from Windows may name an operator σ") {
  const Scratch scratch;
  const std::string text = "\xEF\xBB\xBF" + edited("\n[operators]\nsigma", "\r\n[operators]\r\nσ");
  CHECK(io::read_problem(scratch.write("p.toml", text)).delta("σ") == Number("0.5181"));
}

TEST_CASE("A mistake gets the file, the line, the value and the remedy") {
  const auto [from, to, place, message] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"dimension", "dimensions",
       "p.toml:2:", "unknown key \"dimensions\" in the file; the keys there are version, group"},
      {"delta = 0.5181", "detla = 0.5181", "p.toml:4:", "unknown key \"detla\""},
      {"spin = 0", "spins = 0", "p.toml:8:", "unknown key \"spins\" in gaps"},
      {"lambda", "Lambda", "p.toml:11:", "unknown key \"Lambda\""},
      {"\"0..3, 9\"", "20", "p.toml:12:", "write \"0..20\""},
      {"Z(2)", "Zorro", "p.toml:1:", "SmallGroup"},
      {"Z(2)", "D4", "p.toml:1:", "Dihedral"},
      {"\"vector\"", "\"spinor\"", "p.toml:4:", "singlet"},
      {"0.5181", "0.49", "p.toml:4:", "0.49, below the unitarity bound 0.5"},
      {"delta = 3", "delta = 0.2", "p.toml:9:", "0.2, below the unitarity bound 0.5"},
      {", delta = 1.4127", "", "p.toml:5:", "the dimension of epsilon is missing"},
      {"dimension = 3", "", "p.toml:1:", "no dimension"},
      {"dimension = 3", "dimension = 1.5", "p.toml:2:", "1.5"},
      {"0.5181", "nan", "p.toml:4:", "not a finite number"},
      {"0.5181", "-inf", "p.toml:4:", "not a finite number"},
      {"0.5181", "0,5181", "p.toml:4:", "0,5181 has a decimal comma"},
      {"delta = 3", "delta = 2,5", "p.toml:9:", "2,5 has a decimal comma"},
      {"0.5181", "0.5181, tex = \"\\sigma\"", "p.toml:4:", "single quotes"},
      {"0.5181", "0.5181, tex = \"\\tau\"", "p.toml:4:", "single quotes"},
      {"0.5181", "0.5181, tex = '}x{'", "p.toml:4:", "balance the braces"},
      {"0.5181", "0.5181, tex = \"\"\"\\\n σ\"\"\"", "p.toml:4:", "join the lines"},
      {"lambda = 7", "lambda = 7.5", "p.toml:11:", "whole number"},
      {"lambda = 7", "lambda = 7000", "p.toml:11:", "limit"},
      {"0..3, 9", "0-3", "p.toml:12:", "not a set of spins"},
      {"0..3, 9", "0..2000000000", "p.toml:12:", "limit"},
      {"group", "version = 5\nnovelty = 1\ngroup", "p.toml:1:", "version 5"},
      {"[truncation]", "[[gaps]]\nirrep = \"singlet\"\nspin = 0\ndelta = 4\n[truncation]",
       "p.toml:13:", "already has the gap 3"},
      {"lambda = 7", "lambda = " + std::string(100000, '['), "p.toml:11:", "nested"},
      {"[truncation]", "[ {", "p.toml:10:", "name is missing"},
      {"lambda = 7", "lambda = [1'σ']", "p.toml:11:", "array"},
      {"lambda = 7", "lambda = [ }", "p.toml:11:", "closes nothing"},
      {"lambda", "a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a", "p.toml:11:", "nested"},
  }));
  CAPTURE(to.substr(0, 60));
  CHECK_THROWS_WITH(parse(edited(from, to)), ContainsSubstring(place) && ContainsSubstring(message));
}

TEST_CASE("Too many operators are refused before their equations are made") {
  std::string operators = "[operators]\n";
  for (int k = 0; k < 33; ++k) operators += fmt::format("a{} = {{ irrep = \"singlet\" }}\n", k);
  CHECK_THROWS_WITH(parse(edited("[operators]\n", operators)), ContainsSubstring("35 operators"));
}

TEST_CASE("Equations need no dimensions, and overrides may supply them") {
  const Scratch scratch;
  const std::string bare = scratch.write("bare.toml", "group = \"Z(2)\"\n[operators]\na = { irrep = \"vector\" }");
  CHECK(io::read_system(bare).equations().size() == 1);
  const Problem problem =
      io::parse_problem(edited(", delta = 1.4127", ""), "p", {.deltas = {{"epsilon", 2}}, .lambda = 5});
  CHECK(problem.delta("epsilon") == 2);
  CHECK(problem.options().lambda == 5);
}

TEST_CASE("Every assumption is read, and survives writing") {
  const Problem problem = parse(R"toml(group = "O(2)"
dimension = "7/3"
gaps = [{ irrep = "v[2]", spin = "2..", twist = 0.5 }, { irrep = "v[1]", spin = "0, 2..4", delta = 5 }]
isolated = [{ irrep = "singlet", spin = 0, delta = 3.8, name = "s'" }]
stress_tensor = { gap = 4, central_charge = 1.9 }
currents = { gap = 3 }
irrep_tex = { "v[1]" = '\mathbf{V}' }
[operators]
'a "b"' = { irrep = "v[1]", delta = 0.52, tex = '\phi' }
s = { irrep = "singlet", delta = 1.51 }
[ope]
ratio = [{ operators = ['a "b"', 'a "b"', "s"], value = 1 }, { operators = ["s", "s", "s"], value = 1.2 }]
[truncation]
poles = 6)toml");
  const Group& group = problem.system().group();
  CHECK(problem.least_dimension(group.irrep("v[2]"), 6) == Number(6.5));
  CHECK(problem.least_dimension(group.irrep("v[1]"), 3) == 5);
  CHECK(problem.least_dimension(group.irrep("i[-1]"), 1) == 3);
  CHECK(problem.least_dimension(group.singlet(), 2) == 4);
  CHECK(problem.assumptions().central_charge == Number(1.9));
  CHECK(problem.assumptions().ope_ratio.size() == 2);
  CHECK(problem.delta("s'") == Number(3.8));
  const std::string written = io::format_problem(problem);
  CHECK_THAT(written, !ContainsSubstring("[[equations]]"));
  const Problem again = parse(written);
  CHECK(again.fingerprint() == problem.fingerprint());
  CHECK(again.system().externals().front().tex == "\\phi");
  CHECK(again.system().tex(group.irrep("v[1]")) == "\\mathbf{V}");
}

TEST_CASE("Hand-written equations survive writing") {
  const std::string operators = GENERATE(as<std::string>(), R"toml(group = "O(2)"
operators = { a = { irrep = "v[1]", delta = 0.6 }, s = { irrep = "singlet", delta = 1.5 } })toml",
                                         R"toml(group = "SmallGroup(8,4)"
operators = { a = { irrep = "rep[5]", delta = 0.6 }, s = { irrep = "singlet", delta = 1.5 } })toml");
  const System all = parse("dimension = 3\n" + operators).system();
  Problem fewer(System(all.externals(), {all.equations().begin() + 1, all.equations().end()}));
  fewer.set("a", 0.6).set("s", 1.5);
  const std::string written = io::format_problem(fewer);
  CHECK(parse(written).fingerprint() == fewer.fingerprint());
  CHECK(parse("generate = true\n" + written).system().equations().size() == all.equations().size());
}

TEST_CASE("a file of version 1 keeps the meaning that its OPE coefficients had") {
  const std::string text = R"toml(group = "O(5)"
dimension = 3
operators = { phi = { irrep = "vector", delta = 0.51 }, t = { irrep = "sym[2]", delta = 1.02 } }
ope.ratio = [{ operators = ["phi", "phi", "t"], value = 1 }, { operators = ["t", "t", "t"], value = 2 }]
)toml";
  const Problem now = io::parse_problem(text, "p.toml");
  const Problem before = io::parse_problem("version = 1\n" + text, "p.toml");
  CHECK(now.assumptions().ope_ratio.at(0).coefficient.c == "t");
  CHECK(now.remarks.warnings.empty());
  CHECK(before.assumptions().ope_ratio.at(0).coefficient.c == "phi");
  CHECK_THAT(before.remarks.warnings.at(0), ContainsSubstring("stands for lambda(phi, t, phi)"));
  CHECK_THAT(before.fingerprint(), ContainsSubstring("ratio 0 1\n"));
  CHECK(now.fingerprint() != before.fingerprint());
  for (const Problem& problem : {now, before})
    CHECK(io::parse_problem(io::format_problem(problem), "again").fingerprint() == problem.fingerprint());
}
