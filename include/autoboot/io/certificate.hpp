#pragma once

#include <string>
#include <vector>

#include <autoboot/io/problem_file.hpp>
#include <autoboot/study/check.hpp>
#include <autoboot/study/verify.hpp>

// Certificates, as docs/certificates.md describes them. This header needs toml++ and nlohmann-json.

namespace autoboot::io {

/// What verify(problem, functionals) needs.
struct Certificate {
  /// The point that is said to be excluded, with its assumptions and truncation.
  Problem problem;
  /// The functionals that are said to exclude it.
  std::vector<Functional> functionals{};
};

/// Saves an exclusion with its problem. What is saved passes `verify`: if the functionals do not, the point is checked
/// again on the embedded solver with CheckOptions::verify. Throws Error if the result is no exclusion, if no functional
/// that verifies is found, or if the file cannot be written.
void save_certificate(const std::string& path, const Problem& problem, const CheckResult& result);

/// With `overrides`, the functionals come with another point. Throws Error if the file is no certificate.
Certificate load_certificate(const std::string& path, const ProblemOverrides& overrides = {});

}  // namespace autoboot::io

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/certificate/certificate.ipp>
#endif
