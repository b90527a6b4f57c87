// One case of each outcome, with names that are awkward for CMake and for Catch2's command line.
#include <string>

#include "catch.hpp"

void skip(const std::string& reason);

TEST_CASE("--passes; with [odd], \"quoted\" a\\b ~name [") { CHECK(1 + 1 == 2); }

TEST_CASE("is skipped") { skip("nothing is installed"); }

TEST_CASE("fails before a skip") {
  CHECK(1 + 1 == 3);
  skip("nothing is installed");
}
