#include "run_command.hpp"

using namespace run_command;

TEST_CASE("group lists irreps with dimension, reality and characters") {
  const Json quaternions = result({"group", "SmallGroup(8,4)"});
  CHECK(quaternions["complete"] == true);
  CHECK(quaternions["classes"] == Json{"1C1", "2C4", "2C4", "1C2", "2C4"});
  CHECK(quaternions["irreps"][4]["reality"] == "pseudoreal");
  CHECK(quaternions["irreps"][4]["character"] == Json{"2", "0", "0", "-2", "0"});
  CHECK(result({"group", "SmallGroup(3,1)"})["irreps"][1]["character"] == Json{"1", "E(3)", "E(3)^2"});
  CHECK(result({"group", "S4", "--irrep", "vector"})["irreps"][0]["character"] == Json{"3", "1", "0", "-1", "-1"});

  CHECK(result({"group", "SmallGroup(60,5)"})["irreps"][1]["character"][3] == "1/2-sqrt(5)/2");
  CHECK(result({"group", "O(6)", "--irrep", "pseudo-vector"})["irreps"][0]["character"] == Json{"-4", "[1,0,0]"});

  const Json e8 = result({"group", "E8", "--count", "3"});
  CHECK(e8["complete"] == false);
  CHECK(e8["irreps"][2]["dimension"] == 3875);
  CHECK(result({"group", "SU(2)", "x", "Z(3)"})["group"] == "SU(2) x Z(3)");
  CHECK(attempt({"group", "D4"}).exit_status == 2);
}
