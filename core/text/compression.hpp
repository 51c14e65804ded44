#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace weir {

enum class Compression : std::uint8_t { kNone, kGzip, kBzip2 };

/// By the suffix .gz or .bz2.
Compression compression_named_by(std::string_view path);

/// The content of gzip or bzip2 data, told by their first bytes; other data as they are. Several streams in a row are
/// joined. Throws `InputError` if the data are damaged or cut short, or expand to more than `limit` bytes, or
/// beyond 128 MiB at a ratio that no model has.
std::string decompressed(std::string bytes, std::size_t limit);

/// One whole stream, of less than 1 GiB. Streams written one after another make a valid file.
std::string compressed(std::string_view bytes, Compression compression);

}  // namespace weir
