#include "sim/sweep/number_store.h"

#include <zstd.h>

#include <protozero/buffer_string.hpp>
#include <protozero/varint.hpp>
#include <string>
#include <utility>

#include "sim/io/error.h"

namespace pagegrind {

NumberStore::Place NumberStore::write(std::span<const std::uint64_t> numbers) {
  std::string steps;
  std::uint64_t before = 0;
  for (const std::uint64_t number : numbers) {
    const auto step = static_cast<std::int64_t>(number - std::exchange(before, number));
    protozero::add_varint_to_buffer(&steps, protozero::encode_zigzag64(step));
  }
  std::string packed(ZSTD_compressBound(steps.size()), '\0');
  const std::size_t size =
      ZSTD_compress(packed.data(), packed.size(), steps.data(), steps.size(), 1);
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  const Place place{file_.size(), Bytes{size}};
  file_.append({packed.data(), size});
  return place;
}

std::vector<std::uint64_t> NumberStore::read(const Place& place) const {
  std::string packed(place.size.count, '\0');
  file_.read_at(place.offset.count, std::as_writable_bytes(std::span(packed)));
  std::string steps(ZSTD_getFrameContentSize(packed.data(), packed.size()), '\0');
  if (ZSTD_decompress(steps.data(), steps.size(), packed.data(), packed.size()) != steps.size()) {
    throw Error("a temporary file came back damaged");
  }
  std::vector<std::uint64_t> numbers;
  std::uint64_t number = 0;
  const char* const end = steps.data() + steps.size();
  for (const char* next = steps.data(); next < end;) {
    number += protozero::decode_zigzag64(protozero::decode_varint(&next, end));
    numbers.push_back(number);
  }
  return numbers;
}

}  // namespace pagegrind
