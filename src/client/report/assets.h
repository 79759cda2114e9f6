// style.css and the files of script/, joined into one module, which the build copies in.
#pragma once

namespace apsp2::client {

extern const char* const kStyle;
extern const char* const kScript;
extern const char* const kScriptSha256;  // in hexadecimal

}  // namespace apsp2::client
