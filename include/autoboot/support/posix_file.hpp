#pragma once

#include <autoboot/numeric/error.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace autoboot::detail::posix {

/// Throws what errno says about `action` ("read", "write") on a file.
[[noreturn]] inline void fail(std::string_view action, const std::string& path) {
  const int code = errno;
  const char* remedy = "Check the path and its permissions";
  if (code == ENOSPC || code == EDQUOT || code == EFBIG) remedy = "Free some space and run the same command again";
  if (code == EISDIR) remedy = "Give the path of a file";
  detail::fail("cannot {} {}: {}. {}.", action, path, std::generic_category().message(code), remedy);
}

/// An open file descriptor, which child processes do not inherit. Every failure throws Error with `name`.
class File {
 public:
  File(const std::string& path, int flags) : File(path, flags, path) {}
  File(const std::string& path, int flags, std::string name)
      : name_(std::move(name)), descriptor_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) fail((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", name_);
  }
  /// A copy of an open descriptor, for writing. It shares the place in the file.
  File(int descriptor, std::string name)
      : name_(std::move(name)), descriptor_(::fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) {
    if (descriptor_ < 0) fail("write", name_);
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { ::close(descriptor_); }

  [[nodiscard]] int descriptor() const { return descriptor_; }

  /// The next `size` bytes; fewer only at the end of the file.
  [[nodiscard]] std::string read(std::size_t size) const {
    std::string bytes(size, '\0');
    std::size_t done = 0;
    while (done < size) {
      const ssize_t count = ::read(descriptor_, bytes.data() + done, size - done);
      if (count == 0) break;
      if (count < 0 && errno != EINTR) fail("read", name_);
      if (count > 0) done += static_cast<std::size_t>(count);
    }
    bytes.resize(done);
    return bytes;
  }

  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) fail("write", name_);
      if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
  }

  /// Pipes and some file systems cannot be synchronised, which is no failure.
  void sync() const {
    if (::fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP && errno != EROFS) fail("write", name_);
  }

 private:
  std::string name_;
  int descriptor_;
};

}  // namespace autoboot::detail::posix
