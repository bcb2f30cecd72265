// Files and folders, with failures as InputError.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace yardplan {

[[nodiscard]] std::string read_file(const std::filesystem::path& path);

/// The path that writing would really go to, with links, `..` and a trailing slash resolved. Judge that one.
[[nodiscard]] std::filesystem::path resolved(const std::filesystem::path& path);

/// Whether there is nothing at the path, or an empty folder.
[[nodiscard]] bool is_vacant(const std::filesystem::path& path);

/// A folder that is filled beside its destination and then takes its place in one step. Until commit() the
/// destination is untouched, whatever happens to the process.
class StagedFolder {
 public:
  /// The destination must be resolved.
  explicit StagedFolder(std::filesystem::path destination);
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder(StagedFolder&&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;
  StagedFolder& operator=(StagedFolder&&) = delete;
  ~StagedFolder();

  void write(const std::string& name, std::string_view content);
  /// Carries a file or folder over from the destination, unless one of its name has been written.
  void keep(const std::filesystem::path& entry);
  /// Fails unless the destination is vacant.
  void commit();
  /// Takes the place of the folder at the destination, and deletes that.
  void commit_over();

 private:
  std::filesystem::path destination_;
  std::filesystem::path staging_;
};

}  // namespace yardplan
