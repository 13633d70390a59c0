// Preloaded under LeakSanitizer. Once Mesa's driver is unloaded, what its globals point to looks lost.

extern "C" __attribute__((visibility("default"))) int dlclose(void* /*library*/) { return 0; }
