// SQLite's connections and statements, with ownership, typed values, and errors that name the file.
#pragma once

#include <sqlite3.h>

#include <concepts>
#include <cstring>
#include <memory>
#include <optional>
#include <string>

#include "bench/results/store_json.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::bench::sqlite {

// The file system refused a lock as such, and not because another process holds it.
class NoLocks : public Error {
 public:
  using Error::Error;
};

class Database {
 public:
  // Without locks, nothing else may write the file meanwhile.
  Database(const std::string& path, int flags, bool with_locks) : path_(path) {
    sqlite3* opened = nullptr;
    // With a directory in front, ":memory:" and "file:x" are ordinary names.
    const std::string plain = path.starts_with('/') ? path : "./" + path;
    const int code =
        sqlite3_open_v2(plain.c_str(), &opened, flags | SQLITE_OPEN_NOMUTEX, with_locks ? nullptr : "unix-none");
    handle_.reset(opened);
    check(code);
    sqlite3_busy_timeout(opened, 30'000);
    // This keeps the log's index in memory. Sharing it would need locks.
    if (!with_locks) execute("PRAGMA locking_mode = EXCLUSIVE");
  }

  [[nodiscard]] sqlite3* handle() const { return handle_.get(); }
  [[nodiscard]] const std::string& path() const { return path_; }
  int attempt(const char* sql) const { return sqlite3_exec(handle(), sql, nullptr, nullptr, nullptr); }
  void execute(const std::string& sql) const { check(attempt(sql.c_str())); }

  void check(int code) const {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
    std::string cause = sqlite3_errmsg(handle());
    const int system = sqlite3_system_errno(handle());
    if (system != 0 && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN)) cause += std::string(": ") + strerror(system);
    const int detail = sqlite3_extended_errcode(handle());
    if (detail == SQLITE_IOERR_LOCK || detail == SQLITE_IOERR_RDLOCK || detail == SQLITE_IOERR_SHMLOCK)
      throw NoLocks(path_ +
                    ": its file system refuses locks; mount that with locks (flock), or keep the database elsewhere");
    throw Error(path_ + ": " + cause);
  }

  template <class Work>
  void transaction(const Work& work) const {
    execute("BEGIN IMMEDIATE");
    try {
      work();
      execute("COMMIT");
    } catch (...) {
      attempt("ROLLBACK");
      throw;
    }
  }

 private:
  std::string path_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close_v2};
};

// Parameters are bound, and columns read, from left to right.
class Statement {
 public:
  Statement(const Database& database, const std::string& sql) : database_(database) {
    sqlite3_stmt* prepared = nullptr;
    database.check(sqlite3_prepare_v2(database.handle(), sql.c_str(), -1, &prepared, nullptr));
    handle_.reset(prepared);
  }

  // Returns whether there is a row. If not, the statement is ready for new parameters.
  bool step() {
    position_ = 0;
    if (sqlite3_step(handle_.get()) == SQLITE_ROW) return true;
    database_.check(sqlite3_reset(handle_.get()));
    return false;
  }

  void bind(const std::string& text) {
    database_.check(
        sqlite3_bind_text64(handle_.get(), ++position_, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
  }
  void bind(const std::optional<std::string>& text) {
    text ? bind(*text) : database_.check(sqlite3_bind_null(handle_.get(), ++position_));
  }
  void bind(double number) { database_.check(sqlite3_bind_double(handle_.get(), ++position_, number)); }
  void bind(std::integral auto number) {
    database_.check(sqlite3_bind_int64(handle_.get(), ++position_, static_cast<sqlite3_int64>(number)));
  }
  template <class Value>
  void bind(const std::map<std::string, Value>& map) {
    bind(to_flat_json(map));
  }

  void read(std::string& text) { text = next_text(); }
  void read(std::optional<std::string>& text) {
    const bool null = sqlite3_column_type(handle_.get(), position_) == SQLITE_NULL;
    text = next_text();
    if (null) text.reset();
  }
  void read(double& number) { number = sqlite3_column_double(handle_.get(), position_++); }
  template <std::integral Integer>
  void read(Integer& number) {
    number = static_cast<Integer>(sqlite3_column_int64(handle_.get(), position_++));
  }
  template <class Value>
  void read(std::map<std::string, Value>& map) {
    if (from_flat_json(next_text(), map)) return;
    throw Error(database_.path() + ": a run's " + sqlite3_column_name(handle_.get(), position_ - 1) + " are damaged");
  }

 private:
  std::string_view next_text() {
    const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(handle_.get(), position_));
    const auto size = static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), position_++));
    return text ? std::string_view(text, size) : std::string_view();
  }

  const Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_{nullptr, sqlite3_finalize};
  int position_ = 0;
};

}  // namespace rainbow::bench::sqlite
