// Where the text of a certificate comes from. verify.cpp has the rules.
#include "engine/exact/checker/checker.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>

#include <zlib.h>

#include <weir/certificate.hpp>
#include <weir/error.hpp>

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/exact/checker/verify.hpp"

namespace weir::exact {

bool is_certificate(std::string_view text) {
  while ((text = trimmed(text)).starts_with('%')) text.remove_prefix(std::min(text.find('\n'), text.size()));
  return text.starts_with("VER 1.") && text.substr(0, 200).find("VAR") != std::string_view::npos;
}

Verdict check_certificate_text(const ExactProblem& problem, const TextFile& file) {
  return vipr::verify(problem, file.name(), [rest = file.text()](std::span<char> buffer) mutable {
    const std::size_t size = rest.copy(buffer.data(), buffer.size());
    rest.remove_prefix(size);
    return size;
  });
}

}  // namespace weir::exact

namespace weir {

/// Plain and gzip files are streamed. Others, such as bzip2 or UTF-16, are read whole.
Verdict check_certificate(const ExactProblem& problem, const std::string& path) {
  if (path == "-") return exact::check_certificate_text(problem, TextFile::read(path));
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) throw InputError(path, "", fmt::format("cannot be read: {}", std::strerror(errno)));
  const int first = gzungetc(gzgetc(file.get()), file.get());
  if (first == 'B' || first == 0 || first >= 0xFE) return exact::check_certificate_text(problem, TextFile::read(path));
  return vipr::verify(problem, path, [&](std::span<char> buffer) -> std::size_t {
    const int size = gzread(file.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
    int error = Z_OK;
    const char* const cause = gzerror(file.get(), &error);
    if (error == Z_OK) return size;
    throw InputError(
        path, "",
        error == Z_ERRNO ? fmt::format("cannot be read ({})", cause) : "the gzip data are damaged or cut short");
  });
}

}  // namespace weir
