#include "io/html_entities.hpp"

#include <array>
#include <charconv>
#include <map>

#include "io/label_text.hpp"
#include "io/table_preamble.hpp"

namespace rainbow {
namespace {

// The names of consecutive characters.
struct EntityRun {
  char32_t first;
  std::string_view names;
};

// Those of HTML 4, and XML's apos.
constexpr std::array entity_runs = {
    EntityRun{0x22, "quot"},
    EntityRun{0x26, "amp apos"},
    EntityRun{0x3C, "lt"},
    EntityRun{0x3E, "gt"},
    EntityRun{0xA0,
              "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 "
              "sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc "
              "Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve "
              "Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute "
              "acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde "
              "ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml"},
    EntityRun{0x152, "OElig oelig"},
    EntityRun{0x160, "Scaron scaron"},
    EntityRun{0x178, "Yuml"},
    EntityRun{0x192, "fnof"},
    EntityRun{0x2C6, "circ"},
    EntityRun{0x2DC, "tilde"},
    EntityRun{0x391, "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho"},
    EntityRun{0x3A3, "Sigma Tau Upsilon Phi Chi Psi Omega"},
    EntityRun{0x3B1,
              "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma "
              "tau upsilon phi chi psi omega"},
    EntityRun{0x3D1, "thetasym upsih"},
    EntityRun{0x3D6, "piv"},
    EntityRun{0x2002, "ensp emsp"},
    EntityRun{0x2009, "thinsp"},
    EntityRun{0x200C, "zwnj zwj lrm rlm"},
    EntityRun{0x2013, "ndash mdash"},
    EntityRun{0x2018, "lsquo rsquo sbquo"},
    EntityRun{0x201C, "ldquo rdquo bdquo"},
    EntityRun{0x2020, "dagger Dagger bull"},
    EntityRun{0x2026, "hellip"},
    EntityRun{0x2030, "permil"},
    EntityRun{0x2032, "prime Prime"},
    EntityRun{0x2039, "lsaquo rsaquo"},
    EntityRun{0x203E, "oline"},
    EntityRun{0x2044, "frasl"},
    EntityRun{0x20AC, "euro"},
    EntityRun{0x2111, "image"},
    EntityRun{0x2118, "weierp"},
    EntityRun{0x211C, "real"},
    EntityRun{0x2122, "trade"},
    EntityRun{0x2135, "alefsym"},
    EntityRun{0x2190, "larr uarr rarr darr harr"},
    EntityRun{0x21B5, "crarr"},
    EntityRun{0x21D0, "lArr uArr rArr dArr hArr"},
    EntityRun{0x2200, "forall"},
    EntityRun{0x2202, "part exist"},
    EntityRun{0x2205, "empty"},
    EntityRun{0x2207, "nabla isin notin"},
    EntityRun{0x220B, "ni"},
    EntityRun{0x220F, "prod"},
    EntityRun{0x2211, "sum minus"},
    EntityRun{0x2217, "lowast"},
    EntityRun{0x221A, "radic"},
    EntityRun{0x221D, "prop infin"},
    EntityRun{0x2220, "ang"},
    EntityRun{0x2227, "and or cap cup int"},
    EntityRun{0x2234, "there4"},
    EntityRun{0x223C, "sim"},
    EntityRun{0x2245, "cong"},
    EntityRun{0x2248, "asymp"},
    EntityRun{0x2260, "ne equiv"},
    EntityRun{0x2264, "le ge"},
    EntityRun{0x2282, "sub sup nsub"},
    EntityRun{0x2286, "sube supe"},
    EntityRun{0x2295, "oplus"},
    EntityRun{0x2297, "otimes"},
    EntityRun{0x22A5, "perp"},
    EntityRun{0x22C5, "sdot"},
    EntityRun{0x2308, "lceil rceil lfloor rfloor"},
    EntityRun{0x2329, "lang rang"},
    EntityRun{0x25CA, "loz"},
    EntityRun{0x2660, "spades"},
    EntityRun{0x2663, "clubs"},
    EntityRun{0x2665, "hearts diams"},
};

// 0 if the entity, without its & and ;, is not known.
char32_t character_of(std::string_view entity) {
  if (entity.starts_with('#')) {
    const bool hexadecimal = entity.starts_with("#x") || entity.starts_with("#X");
    const char* end = entity.data() + entity.size();
    std::uint32_t point = 0;
    const bool read =
        std::from_chars(entity.data() + (hexadecimal ? 2 : 1), end, point, hexadecimal ? 16 : 10).ptr == end;
    return read && point <= 0x10FFFF && (point < 0xD800 || point >= 0xE000) ? point : 0;
  }
  static const auto named = [] {
    std::map<std::string_view, char32_t> characters;
    for (auto [point, names] : entity_runs) {
      for (const std::string_view name : words_of(names)) characters.emplace(name, point++);
    }
    return characters;
  }();
  const auto found = named.find(entity);
  return found == named.end() ? 0 : found->second;
}

}  // namespace

std::string without_entities(std::string_view text) {
  constexpr std::size_t longest_entity = 12;
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at, longest_entity).find(';') : std::string_view::npos;
    const char32_t point = length == std::string_view::npos ? 0 : character_of(text.substr(at + 1, length - 1));
    if (point == 0) {
      plain += text[at];
    } else {
      append_utf8(plain, point);
      at += length;
    }
  }
  return plain;
}

}  // namespace rainbow
