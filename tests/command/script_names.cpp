// What a user types into the tables of an exported program.
#include <autoboot/group/catalogue.hpp>

#include "sdpb_command.hpp"

using namespace autoboot;
using namespace sdpb_command;

namespace {

/// Exports the problem of one operator in this irrep, and returns the program.
std::string exported(const Scratch& scratch, const std::string& tool, const std::string& group,
                     const std::string& irrep) {
  const std::string problem = fmt::format(
      "group = '{}'\ndimension = 3\noperators.a = {{ irrep = '{}', delta = 0.6 }}\n"
      "truncation = {{ lambda = 3, spins = '0..5', poles = 4, as_given = true }}\n",
      group, irrep);
  result({"export", scratch.write("problem.toml", problem), "--to", tool, "-o", scratch / tool});
  return scratch.read(tool);
}

/// Runs the cboot program against the stand-in, with `typed` as its own last lines before the functions are called.
std::string run_cboot(const Scratch& scratch, const std::string& program, const std::string& typed) {
  scratch.write("edited.py", program + '\n' + typed + '\n');
  const std::string driver =
      "import sys; sys.path.insert(0, sys.argv[1]); import cboot_stand_in; cboot_stand_in.load(sys.argv[2])";
  return detail::process::run({"python3", "-B", "-c", driver, std::string(AUTOBOOT_SOURCE_DIR) + "/tests/command",
                               scratch / "edited.py"})
      .log;
}

}  // namespace

TEST_CASE("The cboot program takes the gaps as the paper types them, and stops at one that it cannot use") {
  if (!can_run({"python3", "--version"})) return;
  const Scratch scratch;
  result({"export", scratch.write("ising.toml", mixed_ising), "--to", "cboot", "-o", scratch / "ising.py"});
  const auto with = [&](const std::string& typed) {
    return run_cboot(scratch, scratch.read("ising.py"),
                     typed +
                         "\nblocks = [t[1] for r in make_SDP({}).rules for m in r for t in m[0][0] or []]\n"
                         "print(sorted({str(b.least or b.delta) for b in blocks if b.spin == 0}))");
  };
  CHECK_THAT(with(R"py(mygap={("rep[1]",0): 7, ("rep[2]",0): 8}; isolated=[("Rep(1)",0,5)])py"),
             ContainsSubstring("'5', ") && ContainsSubstring("'7', '8']") && !ContainsSubstring("'1/2'"));
  for (const auto& [typed, message] :
       std::map<std::string, std::string>{{R"(mygap={("rep[3]",0): 3})", "'rep[3]' names no exchanged irrep"},
                                          {R"(mygap={("rep[1]",12): 30})", "spin 12 of 'rep[1]' is not in spins"},
                                          {R"(mygap={("rep[1]",1): 3})", "not exchanged with spin 1"},
                                          {R"(mygap={"rep[1]": 3})", "is no pair"},
                                          {R"(mygap={("rep[1]",0): 3, ("singlet",0): 4})", "two keys"},
                                          {R"(isolated=[("singlett",0,2)])", "isolated: 'singlett' names no"}})
    CHECK_THAT(with(typed), ContainsSubstring(message));
}

TEST_CASE("The cboot program knows an irrep by the names that its group does") {
  if (!can_run({"python3", "--version"})) return;
  const auto [group, irrep, names] = GENERATE(table<std::string, std::string, Words>({
      {"SmallGroup(3,1)", "rep[2]", {"rep[1]", "Trivial", "rep[2]", "REP<3>", "rep 3"}},
      {"Z(5)", "vector", {"v[0]", "v[2]", "v[-2]", "v[3]", "v(−3)"}},
      {"O(2)", "vector", {"i[1]", "v[2]", "sym[2]"}},
      {"O(3)", "vector", {"v[0,1]", "scalar", "v[2,1]", "sym[2]", "dynkin[4]"}},
      {"O(12)", "vector", {"sym[0]", "sym[2]", "dynkin[2,0,0,0,0,0]"}},
      {"SU(2)", "v[1/2]", {"v[0]", "adjoint", "v[1]", "v[2/2]", "dynkin[2]"}},
      {"SU(3)", "fundamental", {"adjoint", "dynkin[1,1]", "sym[2]", "dynkin[0,2]"}},
      {"S(4)", "vector", {"partition[4]", "standard", "partition[3,1]", "[2,2]"}},
      {"U(1) x SmallGroup(2,1)",
       "v[1] x rep[2]",
       {"singlet", "v[0] x rep[1]", "v[-2]*trivial", "v[2]×rep[1]", "v2xrep1"}},
  }));
  CAPTURE(group);
  const Scratch scratch;
  std::string typed;
  std::string expected;
  for (const std::string& name : names) {
    typed += fmt::format("print(find_irrep('mygap', '{}', 0))\n", name);
    expected += find_group(group).irrep(name).representative().name() + '\n';
  }
  CHECK(run_cboot(scratch, exported(scratch, "cboot", group, irrep), typed) == expected);
}

TEST_CASE("The qboot driver takes any name of an irrep, and stops at an entry that it cannot use") {
  if (!can_run({"c++", "--version"})) return;
  const Scratch scratch;
  std::string tables = exported(scratch, "qboot", "U(1) x SmallGroup(2,1)", "v[1] x rep[2]");
  tables.erase(tables.find("using qboot::"));
  tables.erase(tables.find("#include \"qboot"), std::string("#include \"qboot/qboot.hpp\"").size());
  scratch.write("tables.cpp", tables + R"(int main(int count, char** words) {
  for (int i = 2; i < count; i += 2)
    (*words[1] == 'g' ? gaps : isolated).push_back({words[i], static_cast<uint32_t>(std::stoi(words[i + 1])), "9"});
  if (read_assumptions()) std::cout << (*words[1] == 'g' ? gaps : isolated).back().irrep;
})");
  REQUIRE(detail::process::run({"c++", "-std=c++17", scratch / "tables.cpp", "-o", scratch / "tables"}).log.empty());
  for (const auto& [words, message] :
       std::map<Words, std::string>{{{"gaps", "V(-2) × rep[1]", "0"}, "v[2] x singlet"},
                                    {{"isolated", "v0xrep1", "1"}, "singlet"},
                                    {{"gaps", "v[3] x rep[1]", "0"}, "names no exchanged irrep"},
                                    {{"isolated", "singlet", "6"}, "not in spins"},
                                    {{"gaps", "v[2] x singlet", "1"}, "is not exchanged"},
                                    {{"gaps", "singlet", "0", "trivial", "0"}, "two entries"}}) {
    const std::string log = detail::process::run(Words{scratch / "tables"} + words).log;
    CHECK_THAT(log, ContainsSubstring(message));
    CHECK((log == message) == (message.ends_with("singlet")));
  }
}
