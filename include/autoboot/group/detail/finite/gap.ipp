#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <autoboot/group/detail/finite/finite.hpp>
#include <autoboot/group/detail/finite/gap.hpp>
#include <autoboot/group/small_group.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/atomic_buffer.hpp>
#include <autoboot/support/process.hpp>

namespace autoboot::detail {

namespace gap {

inline constexpr std::string_view cache_format = "autoboot small group, format 1";

inline std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// Empty if there is no place for one.
inline std::string default_cache() {
  if (std::string own = environment("AUTOBOOT_CACHE"); !own.empty()) return own;
  if (const std::string all = environment("XDG_CACHE_HOME"); !all.empty()) return all + "/autoboot";
  const std::string home = environment("HOME");
  return home.empty() ? "" : home + "/.cache/autoboot";
}

/// A built-in record has three fields. One that can be checked has five.
inline void check(int order, int id, const std::string& record) {
  if (std::count(record.begin(), record.end(), ';') != 4) fail("the data of SmallGroup({},{}) are cut off", order, id);
  recorded_group(order, id, record);
}

inline std::string run(const std::string& program, int order, int id) {
  const std::string script =
#include <autoboot/group/detail/finite/record_script.inc>
      ;
  const std::string advice = fmt::format(
      "SmallGroup({},{}) is past the built-in orders 1 to 127, so it needs GAP with its library SmallGrp (on Debian or "
      "Ubuntu: apt-get install gap-core gap-smallgrp)",
      order, id);
  process::Outcome outcome;
  try {
    outcome = process::run({program, "-q", "-b", "-r", "--quitonbreak", "-c",
                            script + fmt::format("AbAnswer({}, {}, {}); QuitGap(0);", order, id, max_listed_irreps)});
  } catch (const Error& error) {
    fail("{}: {}", advice, error.what());
  }
  const auto answer = [&outcome](const std::string& word) {
    const std::size_t at = outcome.log.find("\n@" + word + " ");
    const std::size_t start = at + word.size() + 3;
    return at == std::string::npos ? "" : outcome.log.substr(start, outcome.log.find('\n', start) - start);
  };
  if (!answer("refused").empty()) fail("SmallGroup({},{}) {}", order, id, answer("refused"));
  if (!outcome.succeeded() || answer("record").empty())
    fail("{}: {}", advice, process::describe_failure(program, outcome));
  return answer("record");
}

}  // namespace gap

AUTOBOOT_INLINE std::string gap_record(int order, int id, std::string program, std::string cache) {
  if (order > max_listed_order)
    fail("SmallGroup({},{}) is too large: the limit of the order is {}", order, id, max_listed_order);
  if (program.empty()) program = gap::environment("AUTOBOOT_GAP");
  if (cache.empty()) cache = gap::default_cache();
  const std::string path = cache.empty() ? "" : fmt::format("{}/small-group-{}-{}.txt", cache, order, id);
  const std::string heading = fmt::format("{}: {} {}", gap::cache_format, order, id);
  std::string line;
  std::string record;
  if (std::ifstream file(path); std::getline(file, line) && line == heading && std::getline(file, record)) {
    try {
      gap::check(order, id, record);
      return record;
    } catch (const Error&) {
      // A damaged file is written again.
    }
  }
  record = gap::run(program.empty() ? "gap" : program, order, id);
  gap::check(order, id, record);
  if (path.empty()) return record;
  try {
    std::error_code ignored;
    std::filesystem::create_directories(cache, ignored);
    posix::AtomicBuffer file(path);
    const std::string text = heading + "\n" + record + "\n";
    file.sputn(text.data(), std::ssize(text));
    file.commit();
  } catch (const Error&) {
    // Without a cache, GAP runs again next time.
  }
  return record;
}

}  // namespace autoboot::detail
