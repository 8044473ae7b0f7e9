/* DPDK's side of bench/dir-24-8.js. dir248.js, beside this file, takes the same steps. */
#include <rte_eal.h>
#include <rte_fib.h>
#include <rte_malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define NO_ROUTE 0x7fffffff
#define LARGEST_BATCH 4096
#define PASSES 5

static void require(int ok, const char *what) {
  if (ok) return;
  fprintf(stderr, "cannot %s\n", what);
  exit(1);
}

static uint32_t *read_words(const char *path, size_t *count) {
  FILE *file = fopen(path, "rb");
  require(file && fseek(file, 0, SEEK_END) == 0, "open an input");
  *count = ftell(file) / sizeof(uint32_t);
  rewind(file);
  uint32_t *words = malloc(*count * sizeof(uint32_t));
  require(words && fread(words, sizeof(uint32_t), *count, file) == *count, "read an input");
  fclose(file);
  return words;
}

static double cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static size_t heap_bytes(void) {
  struct rte_malloc_socket_stats stats;
  require(rte_malloc_get_socket_stats(0, &stats) == 0, "measure the heap");
  return stats.heap_allocsz_bytes;
}

static uint64_t hops[LARGEST_BATCH];

static double time_lookups(struct rte_fib *fib, uint32_t *addresses, size_t count, int batch) {
  double best = 0;
  for (int pass = 0; pass < PASSES; pass++) {
    double start = cpu_seconds();
    for (size_t at = 0; at < count; at += batch) rte_fib_lookup_bulk(fib, addresses + at, hops, batch);
    double taken = cpu_seconds() - start;
    if (pass == 0 || taken < best) best = taken;
  }
  return best;
}

static uint32_t digest(struct rte_fib *fib, uint32_t *addresses, size_t count) {
  uint32_t hash = 0;
  for (size_t at = 0; at < count; at += LARGEST_BATCH) {
    rte_fib_lookup_bulk(fib, addresses + at, hops, LARGEST_BATCH);
    for (int i = 0; i < LARGEST_BATCH; i++) hash = hash * 31 + (hops[i] == NO_ROUTE ? 0 : hops[i] + 1);
  }
  return hash;
}

int main(int argc, char **argv) {
  require(argc == 4, "run without ROUTES ADDRESSES UPDATES");
  size_t words, count, updates = atol(argv[3]);
  uint32_t *routes = read_words(argv[1], &words), *addresses = read_words(argv[2], &count);
  char *settings[] = {"rte_fib", "--no-huge", "--no-pci", "--no-telemetry", "--no-shconf", "-m", "1024", "-l", "0"};
  require(rte_eal_init(sizeof settings / sizeof *settings, settings) >= 0, "start DPDK");

  size_t before = heap_bytes();
  double start = cpu_seconds();
  struct rte_fib_conf conf = {.type = RTE_FIB_DIR24_8, .default_nh = NO_ROUTE, .max_routes = words / 3};
  conf.dir24_8.nh_sz = RTE_FIB_DIR24_8_4B;
  conf.dir24_8.num_tbl8 = 4096;
  struct rte_fib *fib = rte_fib_create("table", SOCKET_ID_ANY, &conf);
  require(fib && rte_fib_select_lookup(fib, RTE_FIB_LOOKUP_DIR24_8_SCALAR_MACRO) == 0, "create the table");
  for (uint32_t *r = routes; r < routes + words; r += 3) require(rte_fib_add(fib, r[0], r[1], r[2]) == 0, "insert");
  double build = cpu_seconds() - start;
  size_t bytes = heap_bytes() - before;

  uint32_t built = digest(fib, addresses, count);
  double large = time_lookups(fib, addresses, count, LARGEST_BATCH);
  double small = time_lookups(fib, addresses, count, 64);

  uint32_t *end = routes + 3 * updates;
  start = cpu_seconds();
  for (uint32_t *r = routes; r < end; r += 3) require(rte_fib_delete(fib, r[0], r[1]) == 0, "delete");
  for (uint32_t *r = routes; r < end; r += 3) require(rte_fib_add(fib, r[0], r[1], r[2] + 1) == 0, "insert again");
  double update = cpu_seconds() - start;

  printf("{\"build\":%f,\"bytes\":%zu,\"large\":%f,\"small\":%f,\"update\":%f,\"digests\":[%u,%u]}\n", build, bytes,
         large, small, update, built, digest(fib, addresses, count));
  return 0;
}
