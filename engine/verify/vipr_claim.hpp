// Checks a whole certificate: that its model is the instance, that its steps hold, and that they end in the claim.
#pragma once

#include "io/byte_source.hpp"
#include "rainbow/verify.hpp"

namespace rainbow::verify {

// Why it does not prove the claim, or nothing.
[[nodiscard]] std::optional<std::string> fault_in_proof(const Instance& instance, const ProofClaim& claim,
                                                        ByteSource& proof);

}  // namespace rainbow::verify
