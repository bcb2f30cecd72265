// Tables, tasks and rows as JSON, for a study's folder and for other machines. Tables keep all that their files showed.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "study/task.hpp"

namespace yardplan::study {

[[nodiscard]] std::string pack(const Tables& tables);
[[nodiscard]] std::string pack(const Task& task);
[[nodiscard]] std::string pack(const Row& row);

[[nodiscard]] Tables unpack_tables(std::string_view text);
[[nodiscard]] Task unpack_task(std::string_view text);
/// Nothing if the text is damaged.
[[nodiscard]] std::optional<Row> unpack_row(std::string_view text);

}  // namespace yardplan::study
