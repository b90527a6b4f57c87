#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <random>
#include <streambuf>
#include <vector>

#include <autoboot/support/posix_file.hpp>

namespace autoboot::detail::posix {

/// Writes beside the target and renames, which POSIX makes atomic.
class AtomicBuffer : public std::streambuf {
 public:
  explicit AtomicBuffer(const std::string& path)
      : name_(path),
        target_(resolve(path)),
        temporary_(temporary_beside(target_)),
        file_(temporary_.empty() ? path : temporary_, temporary_.empty() ? O_WRONLY : O_WRONLY | O_CREAT | O_EXCL,
              path) {
    struct stat status {};
    if (!temporary_.empty() && ::stat(target_.c_str(), &status) == 0)
      ::fchmod(file_.descriptor(), status.st_mode & 0777U);
    setp(bytes_.data(), bytes_.data() + bytes_.size());
  }
  AtomicBuffer(const AtomicBuffer&) = delete;
  AtomicBuffer& operator=(const AtomicBuffer&) = delete;
  ~AtomicBuffer() override {
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
  }

  void commit() {
    drain();
    if (temporary_.empty()) return;
    file_.sync();
    if (::rename(temporary_.c_str(), target_.c_str()) != 0) posix::fail("write", name_);
    temporary_.clear();
    File(target_.has_parent_path() ? target_.parent_path().string() : ".", O_RDONLY).sync();
  }

 protected:
  int_type overflow(int_type byte) override {
    drain();
    return byte == traits_type::eof() ? traits_type::not_eof(byte) : sputc(traits_type::to_char_type(byte));
  }

 private:
  /// A symbolic link stays, and the file that it names is replaced.
  static std::filesystem::path resolve(const std::string& path) {
    std::error_code error;
    std::filesystem::path target = std::filesystem::canonical(path, error);
    return error ? std::filesystem::path(path) : target;
  }

  /// Empty if the target is a device or a pipe. Random, since processes on several machines may share a directory.
  static std::string temporary_beside(const std::filesystem::path& target) {
    struct stat status {};
    if (::stat(target.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) return {};
    std::random_device random;
    return (target.parent_path() / fmt::format(".autoboot-{:08x}{:08x}.tmp", random(), random())).string();
  }

  void drain() {
    file_.write({pbase(), static_cast<std::size_t>(pptr() - pbase())});
    setp(bytes_.data(), bytes_.data() + bytes_.size());
  }

  std::string name_;
  std::filesystem::path target_;
  std::string temporary_;
  File file_;
  std::vector<char> bytes_ = std::vector<char>(std::size_t{1} << 16);
};

}  // namespace autoboot::detail::posix
