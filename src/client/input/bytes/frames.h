// gzip and zstd: frames one after another, with any zeros after them, as tar pads a pipe.
#pragma once

#include "client/input/bytes/byte_stream.h"

namespace apsp2::client {

ByteStream gunzip(ByteStream packed);

bool is_zstd(std::string_view start);
ByteStream unzstd(ByteStream packed);

}  // namespace apsp2::client
