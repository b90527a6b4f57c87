#define CATCH_CONFIG_RUNNER
#include <iostream>
#include <string>

#include "catch.hpp"

namespace {

/// The status by which Automake's convention, and our CTest, tell a skip.
constexpr int skip_status = 77;

std::string& skips() {
  static std::string lines;
  return lines;
}

}  // namespace

// Declared in skip.hpp.
void skip(const std::string& reason) {
  skips() += "skipped: " + Catch::getResultCapture().getCurrentTestName() + ": " + reason + '\n';
}

int main(int argc, char** argv) {
  const int status = Catch::Session().run(argc, argv);
  std::cout << skips();
  // Catch2 2 returns the number of failures, which could be 77.
  if (status != 0) return 1;
  return skips().empty() ? 0 : skip_status;
}
