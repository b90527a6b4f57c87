// Needs GMP, MPFR, Boost, Eigen and fmt through the header-only target, and compiles in seconds.
#include <Eigen/Core>

#include <autoboot/numeric/rational.hpp>

int main() { return autoboot::to_real(autoboot::Number("1/8").rational(), 200).text() == "0.125" ? 0 : 1; }
