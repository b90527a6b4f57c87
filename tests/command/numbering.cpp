// GAP 4.12 and 4.15 number the irreps of some groups differently. Their caches stand in for the two.
#include <sys/stat.h>

#include "run_command.hpp"
#include "scratch.hpp"

using namespace run_command;

namespace {

class Machines : public Scratch {
 public:
  Machines() {
    std::filesystem::copy(AUTOBOOT_SOURCE_DIR "/tests/stored/1.1", path(), std::filesystem::copy_options::recursive);
  }

  std::string run(const std::string& gap, const Words& words, int status) const {
    const auto outcome = autoboot::detail::process::run(
        Words{"env", "AUTOBOOT_CACHE=" + *this / ("gap-" + gap), "AUTOBOOT_GAP=" + *this / "gap", AUTOBOOT_COMMAND} +
        words);
    CAPTURE(words, outcome.log);
    REQUIRE(outcome.exit_status == status);
    return outcome.log;
  }
  [[nodiscard]] Json irreps(const std::string& gap, const std::string& group) const {
    return Json::parse(run(gap, {"group", group, "--json"}, 0))["irreps"];
  }
  [[nodiscard]] std::string pinned(const std::string& group, const std::string& irrep,
                                   const std::string& digest) const {
    return write("pinned.toml", "group = '" + group + "'\noperators.a.irrep = 'singlet'\ncharacters.'" + irrep +
                                    "' = '" + digest + "'");
  }
};

}  // namespace

TEST_CASE("Two irreps have one digest just if they have one character, whichever GAP gave them") {
  const Machines machines;
  const Json later = machines.irreps("4.15", "SmallGroup(162,14)");
  REQUIRE(later.size() == 22);
  for (const Json& a : machines.irreps("4.12", "SmallGroup(162,14)"))
    for (const Json& b : later) CHECK((a["digest"] == b["digest"]) == (a["character"] == b["character"]));
}

TEST_CASE("A pinned irrep is refused under another numbering, with its right name") {
  const Machines machines;
  const std::string digest = machines.irreps("4.12", "SmallGroup(162,14)")[9]["digest"];
  const Words equations{"equations", machines.pinned("SmallGroup(162,14)", "rep[10]", digest)};
  machines.run("4.12", equations, 0);
  CHECK_THAT(machines.run("4.15", equations, 2), ContainsSubstring("its rep[10] is rep[22] here"));
  machines.run("4.15", {"equations", machines.pinned("SmallGroup(162,14)", "rep[22]", digest)}, 0);
  CHECK_THAT(
      machines.run("4.15", {"equations", machines.pinned("Z(3) x SmallGroup(162,14)", "v[1] x rep[10]", digest)}, 2),
      ContainsSubstring("is v[1] x rep[22] here"));
  CHECK_THAT(machines.run("4.15", {"equations", machines.pinned("Z(3)", "v[1]", digest)}, 2),
             ContainsSubstring("takes no character"));
  // The two give A6 other generators and other matrices. Its irrep of dimension 10 is known by its values.
  const std::string ten = machines.irreps("4.12", "SmallGroup(360,118)")[6]["digest"];
  machines.run("4.15", {"equations", machines.pinned("SmallGroup(360,118)", "rep[7]", ten)}, 0);
}

TEST_CASE("The files of release 1.1 open whole, but not under another numbering") {
  const Machines machines;
  const Words verify{"verify", machines / "pinned-certificate.json"};
  const Words scan{"scan",  machines / "unpinned.toml", "--vary", "phi=0.52:0.53:2",
                   "--out", machines / "pinned-scan",   "--json"};
  machines.run("4.12", verify, 0);
  CHECK(Json::parse(machines.run("4.12", scan, 0))["iterations"] == 0);
  for (const Words& words : {verify, scan})
    CHECK_THAT(machines.run("4.15", words, 2), ContainsSubstring("its rep[10] is rep[22] here"));

  std::string text = machines.read("pinned-certificate.json");
  machines.write("pinned-certificate.json", text.insert(text.find("\"equations\": \"") + 14, "0"));
  CHECK_THAT(machines.run("4.12", verify, 2), ContainsSubstring("other matrices"));

  const Words ratio{
      "scan", machines / "ratio/study.toml", "--points", machines / "ratio/points.csv", "--out", machines / "ratio"};
  const Json resumed = result(ratio);
  CHECK(resumed["iterations"] == 0);
  CHECK(resumed["points"].at(0)["ope_ratio"].size() == 2);
  CHECK_THAT(run(ratio, 0), ContainsSubstring("in the ratio lambda("));
  run({"plot", machines / "ratio", "-o", machines / "p.svg"}, 0);
}

TEST_CASE("A damaged cache is not replaced by another numbering") {
  const Machines machines;
  const std::string name = "/small-group-162-14.txt";
  const std::string gap = "#!/bin/sh\nprintf '\\n@record '; sed -n 2p \"${0%/*}/gap-4.15" + name + "\"\n";
  ::chmod(machines.write("gap", gap).c_str(), 0700);
  for (const std::string version : {"4.12", "4.15"}) {
    // The first reading adds the digests to a file of release 1.0.
    machines.run(version, {"group", "SmallGroup(162,14)"}, 0);
    std::string text = machines.read(("gap-" + version).append(name));
    std::filesystem::create_directory(machines / ("gap-damaged-" + version));
    machines.write(("gap-damaged-" + version).append(name), text.erase(text.find('|'), 40));
  }
  CHECK_THAT(machines.run("damaged-4.12", {"group", "SmallGroup(162,14)"}, 2),
             ContainsSubstring("its rep[10] is rep[22] here"));
  machines.run("damaged-4.15", {"group", "SmallGroup(162,14)"}, 0);
  CHECK(machines.read("gap-damaged-4.15" + name) == machines.read("gap-4.15" + name));
}
