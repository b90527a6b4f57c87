#include "study_options.hpp"

#include <chrono>
#include <cstdio>
#include <nlohmann/json.hpp>

#include <autoboot/numeric/error.hpp>

#include "extremal_options.hpp"
#include "terminal.hpp"

namespace autoboot::command {
namespace {

/// A status line on a terminal. Elsewhere a plain line for each point, and for a long solve one every ten seconds.
class Display {
 public:
  Display(const Arguments& arguments, std::vector<std::string> names, bool total_is_known, std::string symbol)
      : names_(std::move(names)),
        symbol_(std::move(symbol)),
        quiet_(arguments.has("--quiet")),
        total_is_known_(total_is_known) {}

  bool operator()(const Progress& progress) {
    if (!std::exchange(started_, true)) catch_interrupts();
    if (progress.sample != nullptr) seconds_ += progress.sample->seconds;
    if (!quiet_) show(progress);
    return !interrupted();
  }

 private:
  using Clock = std::chrono::steady_clock;

  void show(const Progress& progress) {
    const auto pause = on_terminal() ? std::chrono::milliseconds(100)
                                     : std::chrono::milliseconds(progress.sample != nullptr ? 0 : 10000);
    if (Clock::now() - shown_ < pause) return;
    shown_ = Clock::now();
    std::string line = fmt::format("{}/{}{} points", progress.done, progress.total, total_is_known_ ? "" : "+");
    if (progress.recalled > 0) line += fmt::format(" ({} kept)", progress.recalled);
    if (progress.done > progress.recalled) {
      const double each = seconds_ / static_cast<double>(progress.done - progress.recalled);
      const long left = std::lround(each * static_cast<double>(progress.total - progress.done));
      line +=
          fmt::format(", {}:{:02}:{:02}{} left", left / 3600, left / 60 % 60, left % 60, total_is_known_ ? "" : "+");
    }
    line += " | " +
            (progress.sample != nullptr ? describe(names_, *progress.sample, symbol_) : describe(*progress.iteration));
    if (on_terminal()) return show_status(line);
    std::fputs((line + '\n').c_str(), stderr);
  }

  std::vector<std::string> names_;
  std::string symbol_;
  bool quiet_;
  bool total_is_known_;
  bool started_ = false;
  double seconds_ = 0;
  Clock::time_point shown_ = Clock::now();
};

}  // namespace

StudyOptions study_options(const Arguments& arguments, const std::vector<std::string>& names, bool total_is_known,
                           const std::string& symbol) {
  if (arguments.has("--checkpoint"))
    detail::fail("--checkpoint holds one solve, and this study has many; leave it out");
  return {.hot = !arguments.has("--cold"),
          .progress = Display(arguments, names, total_is_known, symbol),
          .threads = check_options(arguments).threads};
}

std::vector<Number> parse_range(const std::string& setting, std::size_t count) {
  const std::string range = split_setting(setting).second;
  std::vector<Number> numbers;
  for (std::size_t start = 0; start < range.size();) {
    const std::string part = range.substr(start, range.find(':', start) - start);
    numbers.push_back(parse_number("--vary " + setting, part));
    start += part.size() + 1;
  }
  if (numbers.size() != count)
    detail::fail("--vary {}: write {}", setting, count == 3 ? "NAME=LO:HI:COUNT" : "NAME or NAME=LO:HI");
  return numbers;
}

std::string describe(const std::vector<std::string>& names, const Point& at) {
  std::string text;
  for (std::size_t i = 0; i < at.size(); ++i)
    text += fmt::format("{}{}={}", i == 0 ? "" : " ", names.at(i), at[i].text());
  return text;
}

Json to_json(const std::vector<std::string>& names, const Point& at) {
  Json json = Json::object();
  for (std::size_t i = 0; i < at.size(); ++i) json[names.at(i)] = to_json(at[i]);
  return json;
}

std::string describe(const std::vector<std::string>& names, const Sample& sample, const std::string& symbol) {
  const std::string at = describe(names, sample.at);
  if (sample.out_of_range) return fmt::format("{} out of range: {}", at, sample.reason);
  if (sample.verdict == Verdict::undecided && sample.value)
    return fmt::format("{} navigator {}", at, sample.value->text());
  if (sample.verdict == Verdict::undecided) return fmt::format("{} undecided: {}", at, sample.reason);
  if (sample.lower && sample.upper)
    return fmt::format("{} {} between {} and {}", at, symbol, sample.lower->text(), sample.upper->text());
  if (sample.value) return fmt::format("{} value {:.10g}", at, sample.value->to_double());
  if (sample.lower) return fmt::format("{} {} at least {}", at, symbol, sample.lower->text());
  std::string text = fmt::format("{} {}", at, to_string(sample.verdict));
  for (const OpeShare& share : sample.ope_ratio) {
    text += fmt::format("{} {} = {}", &share == sample.ope_ratio.data() ? ", in the ratio" : " :",
                        ope_text(share.coefficient), share.value.text());
  }
  return text;
}

Json to_json(const std::vector<std::string>& names, const std::vector<Sample>& samples) {
  Json all = Json::array();
  for (const Sample& sample : samples) {
    Json json{
        {"at", to_json(names, sample.at)}, {"verdict", to_string(sample.verdict)}, {"iterations", sample.iterations}};
    if (sample.lower) json["lower"] = to_json(*sample.lower);
    if (sample.upper) json["upper"] = to_json(*sample.upper);
    if (sample.value) json["value"] = to_json(*sample.value);
    if (sample.verdict == Verdict::undecided) json["reason"] = sample.reason;
    if (sample.out_of_range) json["out_of_range"] = true;
    if (!sample.warnings.empty()) json["warnings"] = sample.warnings;
    for (const auto& [name, value] : sample.ope_ratio) {
      json["ope_ratio"].push_back(
          {{"operators", {name.a, name.b, name.c}}, {"index", name.index}, {"value", to_json(value)}});
    }
    all.push_back(std::move(json));
  }
  return all;
}

Exit print_study(const Arguments& arguments, const StudyReport& report, Json json, const std::string& text) {
  for (const std::string& line : report.notes) note(arguments, "note: " + line);
  warn(report.warnings);
  json["complete"] = report.complete;
  json["reason"] = report.reason;
  json["iterations"] = report.iterations;
  json["warnings"] = report.warnings;
  json["notes"] = report.notes;
  if (arguments.has("--json") || !text.empty()) print(arguments, json, text);
  if (report.complete) return Exit::answer;
  const bool resumes = interrupted() && arguments.has("--out");
  std::fputs(
      fmt::format("no answer: {}{}\n", report.reason, resumes ? "; the same command goes on from here" : "").c_str(),
      stderr);
  return Exit::no_answer;
}

}  // namespace autoboot::command
