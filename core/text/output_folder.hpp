#pragma once

#include <filesystem>
#include <string>

#include <weir/error.hpp>

#include "core/text/output_file.hpp"

namespace weir {

/// Creates the folder if need be. Throws `InputError` unless files can be made in it.
inline void require_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw InputError(path, "", "cannot be a folder: " + error.message());
  try {
    require_writable(std::filesystem::path(path) / ".weir");
  } catch (const InputError& refusal) {
    throw InputError(path, "", refusal.cause());
  }
}

}  // namespace weir
