// Compresses an output as the ending of its name says: .gz, .xz, .zst or .bz2.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct archive;

namespace pagegrind {

// "x.csv" for "x.csv.gz", and for "x.csv".
std::string_view without_compression_ending(std::string_view path);

class Compressor {
 public:
  using Sink = std::function<void(std::string_view)>;

  // The path must have one of the endings.
  Compressor(std::string path, Sink sink);
  Compressor(const Compressor&) = delete;
  ~Compressor();

  void write(std::string_view bytes);
  // Without this the stream stays cut short, so that nobody takes it for whole.
  void finish();

 private:
  void check(bool succeeded);

  std::string path_;
  Sink sink_;
  std::exception_ptr sink_failure_;  // an exception cannot pass through libarchive
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

}  // namespace pagegrind
