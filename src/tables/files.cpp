#include "tables/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <fstream>

#include "tables/limits.hpp"
#include "tables/text.hpp"
#include "yardplan/errors.hpp"

namespace yardplan {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

[[noreturn]] void cannot_write(const fs::path& path, const std::error_code& error) {
  throw InputError({path.string(), 0, "", fmt::format("This cannot be written: {}.", error.message()),
                    "Nothing was changed. Choose another place, or make room."});
}

/// Swaps two folders: in one step where the system can, else through a third name.
std::error_code exchange(const fs::path& staging, const fs::path& destination) {
#ifdef RENAME_EXCHANGE
  if (renameat2(AT_FDCWD, staging.c_str(), AT_FDCWD, destination.c_str(), RENAME_EXCHANGE) == 0) return {};
#endif
  const fs::path aside = staging.string() + ".earlier";
  std::error_code error;
  std::error_code ignored;
  fs::rename(destination, aside, error);
  if (error) return error;
  fs::rename(staging, destination, error);
  fs::rename(aside, error ? destination : staging, ignored);
  return error;
}

}  // namespace

std::string read_file(const fs::path& path) {
  std::error_code error;
  const auto size = fs::file_size(path, error);
  if (!error && size > limits::file_bytes) {
    throw InputError(
        {path.string(), 0, "",
         fmt::format("The file has over {} MB, which is the limit.", limits::file_bytes / limits::megabyte),
         "Remove what is not used, or plan a shorter period."});
  }
  std::string content(error ? 0 : size, '\0');
  if (!error && !std::ifstream(path, std::ios::binary).read(content.data(), std::ssize(content))) error = last_error();
  if (error) {
    throw InputError({path.string(), 0, "", fmt::format("The file cannot be read: {}.", error.message()),
                      "Check that it is a file that you may read."});
  }
  return content;
}

std::string start_of(const fs::path& path) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return "";
  std::string start(500, '\0');
  start.resize(std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)).gcount());
  return start;
}

void replace_file(const fs::path& destination, std::string_view content) {
  StagedFolder beside(destination);
  beside.write("file", content);
  beside.commit_file("file");
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::error_code error;
  std::vector<fs::path> entries(fs::directory_iterator(folder, error), fs::directory_iterator());
  if (error) {
    throw InputError({folder.string(), 0, "", fmt::format("This cannot be opened as a folder: {}.", error.message()),
                      "Name a folder of CSV files, or an .xlsx workbook."});
  }
  std::ranges::sort(entries);
  return entries;
}

std::string extension_of(const fs::path& path) { return lowered(path.extension().string()); }

bool is_vacant(const fs::path& path) {
  std::error_code ignored;
  return !fs::exists(fs::symlink_status(path, ignored)) ||
         (fs::is_directory(path, ignored) && fs::is_empty(path, ignored));
}

fs::path resolved(const fs::path& path) {
  std::error_code error;
  fs::path real = fs::absolute(path, error);
  // Twice, since dropping "missing/.." can bring a link to light.
  for (int pass = 0; pass < 2 && !error; ++pass) {
    real = fs::weakly_canonical(real, error);
    if (!real.has_filename()) real = real.parent_path();
  }
  if (error) cannot_write(path, error);
  return real;
}

StagedFolder::StagedFolder(fs::path destination) : destination_(std::move(destination)) {
  std::error_code error;
  fs::create_directories(destination_.parent_path(), error);
  for (int attempt = 0; !error; ++attempt) {
    staging_ = destination_.parent_path() / fmt::format(".yardplan-{}-{}", getpid(), attempt);
    if (fs::create_directory(staging_, error)) return;
    if (error == std::errc::file_exists) error.clear();  // Another thread had the name, and has just given it up.
  }
  cannot_write(destination_, error);
}

StagedFolder::~StagedFolder() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
}

void StagedFolder::write(const std::string& name, std::string_view content) {
  std::ofstream file(staging_ / name, std::ios::binary);
  file << content;
  file.close();
  if (!file) cannot_write(destination_, last_error());
}

void StagedFolder::keep(const fs::path& entry) {
  const fs::path kept = staging_ / entry.filename();
  if (fs::exists(kept)) return;
  std::error_code error;
  fs::copy(entry, kept, fs::copy_options::recursive | fs::copy_options::copy_symlinks, error);
  if (error) cannot_write(destination_, error);
}

void StagedFolder::commit_file(const std::string& name) {
  std::error_code error;
  if (const auto earlier = fs::status(destination_, error); !error)
    fs::permissions(staging_ / name, earlier.permissions(), error);
  fs::rename(staging_ / name, destination_, error);
  if (error) cannot_write(destination_, error);
}

void StagedFolder::commit() {
  std::error_code error;
  fs::rename(staging_, destination_, error);
  if (error) cannot_write(destination_, error);
}

void StagedFolder::commit_over() {
  std::error_code ignored;
  fs::permissions(staging_, fs::status(destination_).permissions(), ignored);
  if (const std::error_code error = exchange(staging_, destination_)) cannot_write(destination_, error);
}

}  // namespace yardplan
