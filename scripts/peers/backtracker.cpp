// Counts the transversals of a Latin square in the plain way: row by row, with the free columns and the used symbols
// as bit masks. It reads the table of `rainbow generate latin`.
#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <map>
#include <string>
#include <vector>

namespace {

using Square = std::vector<std::vector<std::uint32_t>>;  // of one bit each

std::uint64_t transversals(const Square& square, std::size_t row, std::uint32_t free_columns, std::uint32_t used) {
  if (row == square.size()) return 1;
  std::uint64_t total = 0;
  for (std::uint32_t rest = free_columns; rest != 0; rest &= rest - 1) {
    const std::uint32_t symbol = square[row][__builtin_ctz(rest)];
    if ((symbol & used) == 0) total += transversals(square, row + 1, free_columns ^ (rest & -rest), used | symbol);
  }
  return total;
}

}  // namespace

int main(int argc, char** argv) {
  constexpr std::size_t greatest_order = 31;
  std::ifstream file(argc == 2 ? argv[1] : "");
  std::map<std::string, std::size_t> rows, columns, symbols;
  const auto number = [](auto& known, const std::string& label) {
    return known.emplace(label, known.size()).first->second;
  };
  Square square(greatest_order, std::vector<std::uint32_t>(greatest_order));
  std::string row, column, symbol;
  std::getline(file, row);
  while (std::getline(file, row, ',') && std::getline(file, column, ',') && std::getline(file, symbol)) {
    if (std::max(std::max(number(rows, row), number(columns, column)), number(symbols, symbol)) >= greatest_order)
      break;
    square[rows[row]][columns[column]] = 1U << symbols[symbol];
  }
  if (rows.empty() || !file.eof() || columns.size() != rows.size()) {
    std::cerr << "Usage: backtracker SQUARE.csv, of order 31 at most\n";
    return 2;
  }
  square.resize(rows.size());
  std::cout << R"({"status": "optimal", "count": )" << transversals(square, 0, (1U << rows.size()) - 1, 0) << "}\n";
}
