// An owned file descriptor.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace pagegrind {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  explicit operator bool() const { return number_ >= 0; }
  int get() const { return number_; }
  // Leaves closing it to another owner.
  void release() { number_ = -1; }

  // `name` is for the error message.
  void write_all(std::string_view bytes, std::string_view name) const;
  // Some file systems report a failed write only here.
  void close(std::string_view name);

 private:
  int number_;
};

}  // namespace pagegrind
