#include "tables/xlsx/archive.hpp"

#include <fmt/format.h>
#include <minizip/unzip.h>
#include <minizip/zip.h>

#include <algorithm>
#include <array>
#include <vector>

#include "tables/limits.hpp"
#include "tables/text.hpp"

namespace yardplan::xlsx {

struct MemoryFile {
  std::string bytes;
  std::size_t at = 0;
};

namespace {

constexpr std::size_t most_parts = 100'000;

MemoryFile& file_of(voidpf stream) { return *static_cast<MemoryFile*>(stream); }

uLong read_memory(voidpf /*opaque*/, voidpf stream, void* to, uLong size) {
  MemoryFile& file = file_of(stream);
  const std::size_t copied = file.bytes.copy(static_cast<char*>(to), size, file.at);
  file.at += copied;
  return copied;
}

uLong write_memory(voidpf /*opaque*/, voidpf stream, const void* from, uLong size) {
  MemoryFile& file = file_of(stream);
  file.bytes.replace(file.at, size, static_cast<const char*>(from), size);
  file.at += size;
  return size;
}

long seek_memory(voidpf /*opaque*/, voidpf stream, ZPOS64_T offset, int origin) {
  MemoryFile& file = file_of(stream);
  std::size_t base = origin == ZLIB_FILEFUNC_SEEK_CUR ? file.at : 0;
  if (origin == ZLIB_FILEFUNC_SEEK_END) base = file.bytes.size();
  if (offset > file.bytes.size() - base) return -1;
  file.at = base + offset;
  return 0;
}

zlib_filefunc64_def functions_for(MemoryFile& file) {
  const auto succeed = [](voidpf, voidpf) { return 0; };
  return {.zopen64_file = [](voidpf opaque, const void*, int) { return opaque; },
          .zread_file = read_memory,
          .zwrite_file = write_memory,
          .ztell64_file = [](voidpf, voidpf stream) -> ZPOS64_T { return file_of(stream).at; },
          .zseek64_file = seek_memory,
          .zclose_file = succeed,
          .zerror_file = succeed,
          .opaque = &file};
}

[[noreturn]] void is_damaged() { throw Unreadable("The workbook is damaged or cut short."); }

}  // namespace

void Allowance::spend(std::size_t amount) {
  if (amount > limit_ - spent_) {
    throw Unreadable(fmt::format("The workbook has over {} {}, which is the limit.", limit_, unit_),
                     "Remove sheets that are not used, or plan a shorter period.");
  }
  spent_ += amount;
}

Archive::Archive(std::string bytes)
    : file_(std::make_unique<MemoryFile>(MemoryFile{std::move(bytes)})),
      handle_(nullptr, unzClose),
      unpacked_(limits::file_bytes, "bytes when it is unpacked") {
  zlib_filefunc64_def functions = functions_for(*file_);
  handle_.reset(unzOpen2_64("", &functions));
  if (!handle_) is_damaged();
  Allowance declared = unpacked_;
  Allowance parts(most_parts, "parts");
  for (int status = unzGoToFirstFile(handle_.get()); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(handle_.get())) {
    unz_file_info64 info{};
    std::array<char, 512> name{};
    if (status != UNZ_OK ||
        unzGetCurrentFileInfo64(handle_.get(), &info, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) != UNZ_OK) {
      is_damaged();
    }
    parts.spend(1);
    declared.spend(info.uncompressed_size);
    std::ranges::replace(name, '\\', '/');
    parts_.emplace(lowered(name.data()), Part{unzGetOffset64(handle_.get()), info.uncompressed_size});
  }
}

Archive::~Archive() = default;

bool Archive::has(std::string_view name) const { return parts_.contains(lowered(name)); }

void Archive::read(std::string_view name, const std::function<void(std::string_view)>& take) {
  const auto part = parts_.find(lowered(name));
  if (part == parts_.end()) throw Unreadable(fmt::format("The workbook lacks its part '{}'.", shortened(name)));
  unpacked_.spend(part->second.size);  // Many sheets may name one part.
  if (unzSetOffset64(handle_.get(), part->second.offset) != UNZ_OK || unzOpenCurrentFile(handle_.get()) != UNZ_OK) {
    is_damaged();
  }
  std::vector<char> piece(std::size_t{1} << 16U);
  for (std::size_t left = part->second.size; left > 0;) {
    const int size =
        unzReadCurrentFile(handle_.get(), piece.data(), static_cast<unsigned>(std::min(left, piece.size())));
    if (size <= 0) is_damaged();
    left -= size;
    take({piece.data(), static_cast<std::size_t>(size)});
  }
  if (unzCloseCurrentFile(handle_.get()) != UNZ_OK) is_damaged();
}

std::string packed(const std::map<std::string, std::string>& parts) {
  MemoryFile file;
  zlib_filefunc64_def functions = functions_for(file);
  zipFile archive = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &functions);
  bool is_whole = archive != nullptr;
  zip_fileinfo info{};
  info.tmz_date.tm_mday = 1;
  for (const auto& [name, content] : parts) {
    is_whole = is_whole &&
               zipOpenNewFileInZip(archive, name.c_str(), &info, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED,
                                   Z_BEST_SPEED) == ZIP_OK &&
               zipWriteInFileInZip(archive, content.data(), static_cast<unsigned>(content.size())) == ZIP_OK &&
               zipCloseFileInZip(archive) == ZIP_OK;
  }
  if (zipClose(archive, nullptr) != ZIP_OK || !is_whole) throw std::runtime_error("a workbook could not be packed");
  return std::move(file.bytes);
}

}  // namespace yardplan::xlsx
