// clang-format off
namespace autoboot::detail {
template <> struct SmallGroupTable<2> { static constexpr std::array<const char*, 1> records = {"2r1;"}; };
template <> struct SmallGroupTable<3> { static constexpr std::array<const char*, 1> records = {"1r1 2c1;"}; };
template <> struct SmallGroupTable<6> { static constexpr std::array<const char*, 1> records = {"2r1 1r2;"}; };
template <> struct SmallGroupTable<8> { static constexpr std::array<const char*, 5> records = {"2r1 6c1;", "4r1 4c1;", "4r1 1r2;", "4r1 1p2;", "8r1;"}; };
}
