#include "tables/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <fstream>

#include "yardplan/errors.hpp"

namespace yardplan {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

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
  std::string content(error ? 0 : size, '\0');
  if (!error && !std::ifstream(path, std::ios::binary).read(content.data(), std::ssize(content))) error = last_error();
  if (error) {
    throw InputError({path.string(), 0, "", fmt::format("The file cannot be read: {}.", error.message()),
                      "Check that it is a file that you may read."});
  }
  return content;
}

bool is_vacant(const fs::path& path) {
  std::error_code ignored;
  return !fs::exists(fs::symlink_status(path, ignored)) ||
         (fs::is_directory(path, ignored) && fs::is_empty(path, ignored));
}

StagedFolder::StagedFolder(const fs::path& destination) : destination_(destination) {
  std::error_code error;
  fs::path resolved = fs::absolute(destination, error);
  if (!error) resolved = fs::weakly_canonical(resolved, error);
  if (error) fail(error);
  destination_ = resolved.has_filename() ? resolved : resolved.parent_path();
  fs::create_directories(destination_.parent_path(), error);
  for (int attempt = 0; !error; ++attempt) {
    staging_ = destination_.parent_path() / fmt::format(".yardplan-{}-{}", getpid(), attempt);
    if (fs::create_directory(staging_, error)) return;
  }
  fail(error);
}

StagedFolder::~StagedFolder() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
}

void StagedFolder::write(const std::string& name, std::string_view content) {
  std::ofstream file(staging_ / name, std::ios::binary);
  file.write(content.data(), std::ssize(content));
  file.close();
  if (!file) fail(last_error());
}

void StagedFolder::keep(const fs::path& entry) {
  const fs::path kept = staging_ / entry.filename();
  if (fs::exists(kept)) return;
  std::error_code error;
  fs::copy(entry, kept, fs::copy_options::recursive | fs::copy_options::copy_symlinks, error);
  if (error) fail(error);
}

void StagedFolder::commit() {
  std::error_code error;
  if (fs::exists(destination_, error)) {
    std::error_code ignored;
    fs::permissions(staging_, fs::status(destination_, ignored).permissions(), ignored);
    error = exchange(staging_, destination_);
  } else if (!error) {
    fs::rename(staging_, destination_, error);
  }
  if (error) fail(error);
}

void StagedFolder::fail(const std::error_code& error) const {
  throw InputError({destination_.string(), 0, "", fmt::format("The folder cannot be written: {}.", error.message()),
                    "Nothing was changed. Choose another place, or make room."});
}

}  // namespace yardplan
