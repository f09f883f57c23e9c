#include "sim/plugin/loader.h"

#include <dlfcn.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "sim/io/byte_source.h"
#include "sim/io/error.h"
#include "sim/io/host.h"
#include "sim/plugin/manifest.h"

namespace pagegrind {
namespace {

constexpr std::string_view kCompileAgain = "compile it again with this version's pagegrind-c++";

// dlopen() says little of a file that is no library, and dies of SIGBUS on one that is cut short.
void require_whole_library(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) throw os_error(path, "read");
  if (!S_ISREG(status.st_mode)) throw Error("{}: not a plug-in: it is not a file", path);

  ElfW(Ehdr) header{};
  const auto file = open_file(path == "-" ? "./-" : path);
  const std::string_view start = file->peek(sizeof header);
  if (!start.starts_with(ELFMAG)) {
    throw Error("{}: not a plug-in; make one with: pagegrind-c++ POLICY.cpp -o POLICY.so", path);
  }
  std::memcpy(&header, start.data(), start.size());
  const std::uint64_t end = header.e_shoff + std::uint64_t{header.e_shnum} * header.e_shentsize;
  if (std::cmp_less(status.st_size, std::max<std::uint64_t>(end, sizeof header))) {
    throw Error("{}: the file is cut short", path);
  }
}

const Manifest& open_plugin(const std::string& path) {
  require_whole_library(path);
  // A bare name would be looked for among the system's libraries.
  const std::string absolute = std::filesystem::absolute(path);
  void* library = ::dlopen(absolute.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    std::string_view cause = ::dlerror();
    if (cause.starts_with(absolute + ": ")) cause.remove_prefix(absolute.size() + 2);
    if (cause.starts_with("undefined symbol: _ZN") && cause.find("9pagegrind") != cause.npos) {
      throw Error("{}: it needs what this pagegrind lacks ({}); {}", path, cause, kCompileAgain);
    }
    throw Error("{}: cannot load: {}", path, cause);
  }

  const auto* manifest = static_cast<const Manifest*>(::dlsym(library, "pagegrind_plugin"));
  if (manifest == nullptr) {
    throw Error("{}: not a plug-in: its source lacks the line PAGEGRIND_PLUGIN(TheClass);", path);
  }
  if (std::string_view(manifest->interface) != PAGEGRIND_INTERFACE) {
    throw Error("{}: built for pagegrind {}, but this is {}; {}", path, manifest->interface,
                PAGEGRIND_INTERFACE, kCompileAgain);
  }
  if (manifest->layout != Manifest{}.layout) {
    throw Error("{}: built with another C++ library, or with its debug mode; {}", path,
                kCompileAgain);
  }
  return *manifest;
}

// The parser takes the defaults on trust, and would read a bad one as 0.
std::optional<Failure> check_parameters(const About& about) {
  const std::string owner = fmt::format("policy {}", about.name);
  for (const Parameter& parameter : about.parameters) {
    if (!parameter.excludes.empty() &&
        std::ranges::count(about.parameters, parameter.excludes, &Parameter::name) == 0) {
      return Failure{fmt::format("{}: {} excludes {}, which is no parameter", owner, parameter.name,
                                 parameter.excludes)};
    }
    if (parameter.preset.empty()) continue;
    const std::string preset = fmt::format("{}={}", parameter.name, parameter.preset);
    const std::string_view assignment = preset;
    const auto parsed = Arguments::parse(fmt::format("{}: the default {}", owner, preset),
                                         about.parameters, {&assignment, 1});
    if (!parsed) return parsed.failure();
  }
  return {};
}

}  // namespace

Registry registry_with(std::span<const std::string> plugins) {
  Registry registry;
  for (const std::string& path : plugins) {
    name_crashing_policies();
    for (const PolicyInfo* info : open_plugin(path).policies) {
      if (std::ranges::count(registry.policies(), info) > 0) continue;  // a file given twice
      auto failure = check_parameters(info->about);
      if (!failure) failure = registry.add(*info);
      if (failure) throw Error("{}: {}", path, failure->message);
    }
  }
  if (const Host* host = Host::current()) {
    for (const PolicyInfo* info : host->policies()) {
      if (const auto failure = registry.add(*info)) throw UsageError("{}", failure->message);
    }
  }
  return registry;
}

}  // namespace pagegrind
