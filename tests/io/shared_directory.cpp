// Result directories on a file system with no locks between its nodes.
#include <sys/wait.h>

#include <cerrno>

#include <autoboot/io/detail/results/turn.hpp>
#include <autoboot/io/problem_file.hpp>
#include <autoboot/io/results.hpp>
#include <autoboot/io/slurm.hpp>
#include <autoboot/io/text_file.hpp>
#include <autoboot/support/atomic_buffer.hpp>

#include "catch.hpp"
#include "scratch.hpp"

#define AUTOBOOT_TEXT(prefix) #prefix
#define AUTOBOOT_LABEL(prefix) AUTOBOOT_TEXT(prefix)

using namespace autoboot;
using detail::results::Turn;

namespace {

/// Lustre's noflock fails, and its localflock succeeds without holding off another node.
bool flock_fails = false;

const Problem& scalar() {
  static const Problem problem =
      io::parse_problem("group = 'Z(2)'\ndimension = 3\noperators.a = { irrep = 'vector', delta = 0.52 }", "p");
  return problem;
}

io::ResultDirectory opened(const std::string& path, const Problem& problem = scalar()) {
  io::ResultDirectory directory(path);
  detail::prepare_scan(problem, {{"a"}, {{0.6}}}, &directory);
  return directory;
}

Sample excluded(const Number& at) { return {.at = {at}, .verdict = Verdict::excluded}; }

template <class Work>
pid_t start(const Work& work) {
  const pid_t child = ::fork();
  if (child != 0) return child;
  try {
    work();
  } catch (const std::exception&) {
    ::_exit(1);
  }
  ::_exit(0);
}

bool succeeds(pid_t child) {
  int status = -1;
  return ::waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

// It takes the place of the C library's, with the label that the linker knows that one by.
extern "C" int stand_in_flock(int descriptor, int operation) __asm__(AUTOBOOT_LABEL(__USER_LABEL_PREFIX__) "flock");
extern "C" int stand_in_flock(int /*descriptor*/, int /*operation*/) {
  errno = ENOSYS;
  return flock_fails ? -1 : 0;
}

TEST_CASE("Processes with no locks leave one table with each point once") {
  flock_fails = GENERATE(false, true);
  const Scratch scratch;
  scalar();
  std::vector<pid_t> children(6);
  for (int process = 0; process < 6; ++process) {
    children[process] = start([&] {
      io::ResultDirectory directory = opened(scratch.path());
      // The long rows take the table past the size at which each point is gathered at once.
      for (int k = 1; k <= 20; ++k)
        directory.record(
            Sample{.at = {10 * process + k}, .verdict = Verdict::excluded, .reason = std::string(2000, 'x')});
    });
  }
  for (const pid_t child : children) CHECK(succeeds(child));
  CHECK(io::read_results(scratch.path()).points.size() == 70);
  CHECK(std::ranges::count(scratch.read("points.csv"), '\n') == 71);
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 3);
}

TEST_CASE("Of several problems that start in one directory at once, one gets it") {
  const Scratch scratch;
  scalar();
  std::vector<pid_t> children(4);
  for (int k = 0; k < 4; ++k)
    children[k] = start([&] { opened(scratch.path(), Problem(scalar()).set_lambda(3 + k)).record(excluded(3 + k)); });
  CHECK(std::ranges::count_if(children, succeeds) == 1);
  const io::Results results = io::read_results(scratch.path());
  REQUIRE(results.points.size() == 1);
  CHECK(results.points[0].at == Point{results.lambda});
}

TEST_CASE("A process that was taken for dead cannot put its stale table in place") {
  const Scratch scratch;
  const Turn slow(scratch.path(), std::chrono::milliseconds(1));
  slow.write("stale");
  const Turn next(scratch.path(), std::chrono::milliseconds(1));
  next.write("fresh");
  CHECK(next.commit(scratch / "table"));
  CHECK_FALSE(slow.commit(scratch / "table"));
  CHECK(scratch.read("table") == "fresh");
}

TEST_CASE("What a killed process left is gathered, and a row that is removed stays so") {
  const Scratch scratch;
  opened(scratch.path()).record(excluded(0.6));
  const std::string one = scratch.read("points.csv");
  scratch.write("point-0000000000000001-0123456789abcdef.row", one.substr(one.find('\n') + 1));
  scratch.write("point-0000000000000002-0123456789abcdef.row", "0.7,allowed,,,,1,64,0.000,,,\n");
  scratch.write("autoboot-0123456789abcdef.claim", "delta_a,ver");
  CHECK(io::read_results(scratch.path()).points.size() == 2);
  io::ResultDirectory directory = opened(scratch.path());
  CHECK(scratch.read("points.csv") == one + "0.7,allowed,,,,1,64,0.000,,,\n");
  CHECK(directory.find({0.7}));
  scratch.write("points.csv", one);
  CHECK_FALSE(opened(scratch.path()).find({0.7}));
  directory.record(excluded(0.8));
  CHECK(scratch.read("points.csv") == one + "0.8,excluded,,,,0,0,0.000,,,\n");
}

TEST_CASE("A run clears its own leftovers, and no file of the user's") {
  const Scratch scratch;
  const std::vector<std::string> mine{"travel.claim", "autoboot-1.claim", "first.row", "point-1.row",
                                      ".autoboot-notes.tmp"};
  for (const std::string& name : mine) scratch.write(name, "mine");
  const std::string leftover = scratch.write(".autoboot-0123456789abcdef.tmp", "0.6,exc");
  io::AtomicFile unfinished(scratch / "export");
  opened(scratch.path()).record(excluded(0.6));
  CHECK(io::read_results(scratch.path()).points.size() == 1);
  for (const std::string& name : mine) CHECK(scratch.read(name) == "mine");
  CHECK_FALSE(std::filesystem::exists(leftover));
  unfinished << "whole";
  unfinished.commit();
  CHECK(scratch.read("export") == "whole");
}

TEST_CASE("A row is saved though runs that start clear its temporary file") {
  const Scratch scratch;
  opened(scratch.path());
  const pid_t writer = start([&] {
    io::ResultDirectory directory = opened(scratch.path());
    for (int k = 1; k <= 40; ++k) directory.record(excluded(k));
  });
  for (int k = 0; k < 2000; ++k) detail::posix::remove_leftovers(scratch.path());
  CHECK(succeeds(writer));
  CHECK(io::read_results(scratch.path()).points.size() == 40);
}

TEST_CASE("A last row with no line end is kept if it is complete") {
  const Scratch scratch;
  opened(scratch.path()).record(excluded(0.6));
  const std::string one = scratch.read("points.csv");
  const std::string next = "0.8,excluded,,,,0,0,0.000,,,\n";
  const auto [row, is_complete] = GENERATE(table<std::string, bool>({{"0.7,allowed,,,,1,64,0.000,,,", true},
                                                                     {"0.7,allowed,,,,1,64,0.000,,,a a b = 1", true},
                                                                     {"0.7,allowed,,,,1,64,0.000,,,a a", false},
                                                                     {"0.7,allowed,,,,1,64,0.000,,a warn", false},
                                                                     {"0.7,allowed,,,,1,64,0.000,\"a, b, c", false},
                                                                     {"0.7,allo", false}}));
  CAPTURE(row);
  scratch.write("points.csv", one + row);
  CHECK(io::read_results(scratch.path()).points.size() == (is_complete ? 2 : 1));
  io::ResultDirectory directory = opened(scratch.path());
  CHECK(directory.find({0.7}).has_value() == is_complete);
  opened(scratch.path()).record(excluded(0.8));
  CHECK(scratch.read("points.csv") == one + (is_complete ? row + '\n' : "") + next);
  CHECK(directory.find({0.8}));
}

TEST_CASE("A complete last line that is wrong is refused, and stays") {
  const Scratch scratch;
  opened(scratch.path());
  const std::string header = scratch.read("points.csv");
  for (const std::string& text : {header + "0.7,maybe,,,,0,0,0,,,", std::string("my,own\rtable,here\r")}) {
    scratch.write("points.csv", text);
    CHECK_THROWS_WITH(opened(scratch.path()), ContainsSubstring("points.csv:"));
    CHECK(scratch.read("points.csv") == text);
  }
}

TEST_CASE("An OPE ratio is read back, and gives a table of version 1 its column") {
  const Scratch scratch;
  opened(scratch.path());
  const std::string old = "delta_a,verdict,lower,upper,value,iterations,precision,seconds,reason,warnings\n";
  scratch.write("points.csv", old);
  opened(scratch.path()).record(excluded(0.6));
  CHECK(scratch.read("points.csv") == old + "0.6,excluded,,,,0,0,0.000,,\n");
  const std::string odd = "=a \"b\", 100% | c";
  opened(scratch.path())
      .record(Sample{
          .at = {0.7}, .verdict = Verdict::allowed, .ope_ratio = {{{odd, "=", "|"}, 1}, {{"a", "a", "σ", 2}, -1.457}}});
  CHECK_THAT(scratch.read("points.csv"), ContainsSubstring("warnings,ope_ratio\n0.6,excluded,,,,0,0,0.000,,,\n"));
  const std::vector<OpeShare> ratio = opened(scratch.path()).find({0.7}).value().ope_ratio;
  REQUIRE(ratio.size() == 2);
  CHECK(ratio[0].coefficient.a + ratio[0].coefficient.b + ratio[0].coefficient.c == odd + "=|");
  CHECK(ratio[1].coefficient.c == "σ");
  CHECK(ratio[1].coefficient.index == 2);
  CHECK(ratio[1].value == Number(-1.457));
}

TEST_CASE("The library refuses Slurm options that would spoil the tasks") {
  const Scratch scratch;
  const auto submit = [&](const io::SlurmOptions& options) {
    io::submit_scan(scalar(), {{"a"}, {{0.6}}}, scratch.path(), options);
  };
  CHECK_THROWS_WITH(submit({.scan_options = {"--checkpoint=a"}}), ContainsSubstring("one file for all the tasks"));
  CHECK_THROWS_WITH(submit({.scan_options = {"--out", "b"}}), ContainsSubstring("own points or directory"));
  CHECK_THROWS_WITH(submit({.max_running = -1}), ContainsSubstring("-1 tasks"));
}
