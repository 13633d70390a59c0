#include "heatwake/core/pipeline/module.h"

#include <csignal>
#include <fstream>
#include <iterator>
#include <set>

#include <boost/dll/shared_library.hpp>
#include <link.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "heatwake/core/support/locations.h"

namespace heatwake {
namespace {

constexpr int mostSecondsToLoad = 30;
/// An exit status that a plugin is unlikely to give.
constexpr int survived = 113;

/// The system's loader crashes on a module whose end is missing. The table of sections comes last.
bool isCutShort(const std::filesystem::path& file) {
  ElfW(Ehdr) header{};
  std::ifstream(file, std::ios::binary).read(reinterpret_cast<char*>(&header), sizeof header);
  return std::string_view(reinterpret_cast<const char*>(header.e_ident), SELFMAG) == ELFMAG &&
         header.e_shoff + header.e_shnum * header.e_shentsize > file_size(file);
}

/// The build lists them, since others may be installed beside them.
bool isBuiltIn(const std::filesystem::path& file) {
  static const auto names = [] {
    std::ifstream list(pluginFolder() / "built-in.txt");
    return std::set<std::string>(std::istream_iterator<std::string>(list), {});
  }();
  return file.native().starts_with((pluginFolder() / "").native()) && names.contains(file.stem());
}

Plugin declarationIn(const std::filesystem::path& file, int binding) {
  // The module stays, since its functions, products and exceptions outlive this call.
  const boost::dll::shared_library module(std::filesystem::absolute(file),
                                          static_cast<boost::dll::load_mode::type>(binding | RTLD_NODELETE));
  if (!module.has("heatwakePluginInterface")) {
    throw std::runtime_error("it is no heatwake plugin");
  }
  if (const int version = module.get<int()>("heatwakePluginInterface")(); version != pluginInterfaceVersion) {
    throw std::runtime_error(fmt::format("it was built for interface version {}, and this heatwake has {}",
                                         version, pluginInterfaceVersion));
  }
  Plugin plugin;
  try {
    module.get<void(Plugin&)>("heatwakeDeclarePlugin")(plugin);
  } catch (const std::exception&) {
    throw;
  } catch (...) {
    throw std::runtime_error("it threw an exception of an unknown type");
  }
  if (plugin.name.empty()) {
    plugin.name = file.stem().string();
  }
  return plugin;
}

/// Loads the module in a copy of this process, and throws if that dies of it.
void tryOut(const std::filesystem::path& file) {
  const pid_t copy = fork();
  if (copy == 0) {
    for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGALRM}) {
      std::signal(signal, SIG_DFL);
    }
    prctl(PR_SET_DUMPABLE, 0);
    close(STDOUT_FILENO);
    close(STDERR_FILENO);
    alarm(mostSecondsToLoad);
    try {
      declarationIn(file, RTLD_NOW);
    } catch (...) {
      // The real load throws the same, where it can be told.
    }
    _exit(survived);
  }
  int status = 0;
  if (copy < 0 || TEMP_FAILURE_RETRY(waitpid(copy, &status, 0)) != copy ||
      (WIFEXITED(status) && WEXITSTATUS(status) == survived)) {
    return;
  }
  throw std::runtime_error(WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM
                               ? fmt::format("it did not load within {} seconds", mostSecondsToLoad)
                               : "it ends the program when it is loaded");
}

}  // namespace

Plugin loadModule(const std::filesystem::path& file) {
  if (isCutShort(file)) {
    throw std::runtime_error("the file is cut short");
  }
  // Our own modules lack no symbol, and start faster if the libraries under them bind only what is called.
  if (isBuiltIn(file)) {
    return declarationIn(file, RTLD_LAZY);
  }
  tryOut(file);
  // Binding now finds a missing symbol here, and not in the middle of an analysis.
  return declarationIn(file, RTLD_NOW);
}

}  // namespace heatwake
