#include <csignal>
#include <cstdio>
#include <cstdlib>

#include <dlfcn.h>
#include <malloc.h>

#include "commands.h"
#include "terminal.h"

namespace {

/// OpenCV may bring OpenBLAS along, unused. Its threads start before main(), and spin on the pool's cores.
void stopOpenBlasThreads() {
  const auto setCount = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
  const auto shutDown = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "blas_thread_shutdown_"));
  if (setCount != nullptr && shutDown != nullptr) {
    setCount(1);
    shutDown();
  }
  setenv("OPENBLAS_NUM_THREADS", "1", 0);  // for the workstation
}

}  // namespace

int main(int argc, char** argv) {
  using namespace heatwake;
  // Frames come and go by the hundred; handing each back to the system would fault its pages in again.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 512 << 20);
  stopOpenBlasThreads();
  // A limit on the size of files then fails a write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int status = cli::runCommandLine(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw std::runtime_error("The standard output cannot be written; check that its disk has room.");
    }
    return status;
  } catch (const InputError& error) {
    cli::printError(error.what());
    return 2;
  } catch (const std::exception& error) {
    cli::printError(error.what());
  } catch (...) {
    cli::printError("A plugin failed without giving a reason.");
  }
  return 1;
}
