// Hands a program to an SDPB pipeline that you already have, and reads its answer back: the least central charge of a
// theory with a scalar of the Ising model's dimension, and the operators of the extremal solution.
//
//   example_sdpb_pipeline [COMMAND...]
//
// The pipeline is run as `COMMAND... DIRECTORY`. It finds pmp.json, pmp.xml and sdp/ there, and leaves SDPB's output
// at DIRECTORY/out. A script for SDPB 3 would say:
//
//   srun sdpb --precision=448 -s "$1/sdp" -o "$1/out"
//
// With no command, the embedded solver stands in for the pipeline, through the same files.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <vector>

#include <autoboot/autoboot.hpp>
#include <autoboot/numeric/error.hpp>

#ifdef __APPLE__
extern char** environ;
#endif

using namespace autoboot;

namespace {

bool run(std::vector<char*> words) {
  words.push_back(nullptr);
  pid_t child = 0;
  int status = 1;
  return posix_spawnp(&child, words[0], nullptr, nullptr, words.data(), environ) == 0 &&
         waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

int main(int argc, char** argv) try {
  using G = SmallGroup<2, 1>;
  const Operator<G::rep<2>> sigma{"sigma"};
  Problem problem{crossing_equations(sigma), {.dimension = 3, .lambda = 5}};
  problem.set(sigma, 0.5181).gap<G::singlet>(0, 1.41);
  const Program program = lower(problem, {.goal = Goal::central_charge});

  std::string directory = "sdpb_pipeline";
  std::filesystem::create_directory(directory);
  std::filesystem::remove_all(directory + "/out");
  std::ofstream json(directory + "/pmp.json");
  sdpb::write_json(program, json);
  std::ofstream xml(directory + "/pmp.xml");
  sdpb::write_xml(program, xml);
  sdpb::write_directory(program, directory + "/sdp");

  if (argc > 1) {
    std::vector<char*> words(argv + 1, argv + argc);
    words.push_back(directory.data());
    if (!run(words)) throw Error("the pipeline failed");
  } else {
    sdpb::write_solution(program, backend::Embedded{}.solve(program, {.duality_gap = 1e-30}), directory + "/out");
  }

  const Solution solution = sdpb::read_solution(program, directory + "/out");
  if (solution.status != Status::optimal) throw Error("no optimum: " + solution.reason);
  fmt::print("c_T/c_free >= {}\n", (-1 / solution.objective).text(10));
  const std::vector<BlockZeros> blocks = find_zeros(program, solution);
  for (std::size_t j = 0; j < blocks.size(); ++j)
    for (const Zero& zero : blocks[j].zeros)
      fmt::print("{}: an operator {:.6f} above the least dimension\n", program.blocks[j].label, zero.x.to_double());
} catch (const std::exception& error) {
  fmt::print(stderr, "error: {}\n", error.what());
  return 1;
}
