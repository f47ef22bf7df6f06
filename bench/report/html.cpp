#include "bench/report/html.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rainbow::bench::report {
namespace {

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #f6f7f9; max-width: 1180px;
       margin: auto; padding: 24px; overflow-wrap: break-word }
h1 { margin: 0 } h2 { margin: 36px 0 8px; border-bottom: 1px solid #d5dae0 } a { color: #0063a0 }
nav a { margin-right: 16px } .note { color: #59636e; font-size: 14px; margin: 6px 0 }
.warning { background: #fdeceb; border-left: 4px solid #c62828; padding: 10px 14px; font-weight: 600 }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr)); gap: 16px;
         align-items: start }
figure, .table { background: white; border: 1px solid #dfe3e8; border-radius: 6px; margin: 0; padding: 8px }
figure { break-inside: avoid } svg { width: 100%; height: auto } figcaption { text-align: right; font-size: 13px }
.table { overflow: auto; max-height: 560px; margin: 12px 0; padding: 0 }
table { border-collapse: collapse; width: 100%; font-size: 13.5px; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: 5px 12px; border-bottom: 1px solid #eef0f3 }
pre { background: white; border: 1px solid #dfe3e8; padding: 8px; white-space: pre-wrap; font-size: 12.5px }
th { position: sticky; top: 0; background: #edf1f5 }
@media print { body { background: white } .table { max-height: none } nav, figcaption { display: none } }
</style>
)";

std::string html_figure(const Plot& plot) {
  const std::string svg = draw_svg(plot);
  std::string address;
  for (const char c : svg) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || byte > '~' || std::string_view("\"#%&<>").find(c) != std::string_view::npos)
      address += fmt::format("%{:02X}", byte);
    else
      address += c;
  }
  return fmt::format(
      "<figure id=\"{0}\">{1}<figcaption><a download=\"{0}.svg\" href=\"data:image/svg+xml,{2}\">Save as SVG</a>"
      "</figcaption></figure>\n",
      plot.name, svg, address);
}

}  // namespace

std::string html_opening(const std::string& title) {
  return fmt::format("{0}<title>{1}</title></head><body><h1>{1}</h1>\n", page_head, markup_text(title));
}

std::string html_warnings(const std::vector<std::string>& warnings) {
  std::string html;
  for (const std::string& warning : warnings)
    html += "<p class=\"warning\">Warning: " + markup_text(warning) + ".</p>\n";
  return html;
}

std::string html_note(const std::string& text) { return "<p class=\"note\">" + markup_text(text) + "</p>\n"; }

std::string html_table(const Table& table, std::size_t total) {
  total = std::max(total, table.size() - 1);
  if (total == 0) return "";
  std::string html = "<div class=\"table\"><table>";
  for (std::size_t i = 0; i < table.size() && i <= max_rows; ++i) {
    html += "<tr>";
    for (const std::string& field : table[i])
      html += fmt::format("<{0}>{1}</{0}>", i == 0 ? "th" : "td", markup_text(field));
    html += "</tr>\n";
  }
  html += "</table></div>\n";
  if (total <= max_rows) return html;
  return html +
         html_note(fmt::format("{} of {} rows are left out; --json and --csv have all.", total - max_rows, total));
}

std::string html_figures(std::span<const Plot> plots) {
  std::string html = "<div class=\"plots\">";
  for (const Plot& plot : plots) html += html_figure(plot);
  return html + "</div>\n";
}

}  // namespace rainbow::bench::report
