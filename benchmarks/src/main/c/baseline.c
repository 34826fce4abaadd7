/* The C baselines: prints the nanoseconds of one volatile read, one volatile write and one pread of a file. */
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS = 9, ACCESSES = 100000000, CALLS = 300000 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

/* The best of several rounds. */
#define MEASURE(count, statement)                         \
    do {                                                  \
        double best = 1e9;                                \
        for (int round = 0; round < ROUNDS; round++) {    \
            double start = now();                         \
            for (uint32_t i = 0; i < (count); i++) {      \
                statement;                                \
            }                                             \
            double each = (now() - start) / (count);      \
            best = each < best ? each : best;             \
        }                                                 \
        printf("%f\n", best);                             \
    } while (0)

int main(int argc, char **argv)
{
    int file = argc == 2 ? open(argv[1], O_RDWR) : -1;
    volatile uint32_t *reg = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (reg == MAP_FAILED) {
        perror("usage: baseline FILE");
        return 1;
    }
    uint32_t word;
    MEASURE(ACCESSES, (void)*reg);
    MEASURE(ACCESSES, *reg = i);
    MEASURE(CALLS, if (pread(file, &word, sizeof word, 0) < 0) return 1);
    return 0;
}
