/* A tank for the tests, in FMI 2.0 or 3.0 as -DFMI says: d(energy)/dt = gain * power. It refuses calls that come out of the
   standard's order, and at 7,200 s does the mischief that its parameter names. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OK = 0, DISCARD = 2, ERROR = 3 };
enum { TIME, GAIN, POWER, ENERGY, ECHO, PRICE, SEEN_PRICE, RESOURCE, COUNT };
enum { NONE, CRASH, HANG, REFUSE, NOT_A_NUMBER, STOP };
enum { INSTANTIATED, INITIALISING, STEPPING, INPUTS_SET };

static double v[COUNT] = {0, 1};
static int mischief, steps, state;
static bool is_set_up = FMI == 3, has_ended;
static void (*logger)();

static int refuse(const char *why)
{
#if FMI == 2
    logger(NULL, "probe", ERROR, "logStatusError", why);
#else
    logger(NULL, ERROR, "logStatusError", why);
#endif
    return ERROR;
}

static void *instantiate(const char *token, const char *folder, const char *file)
{
    char path[4096];
    snprintf(path, sizeof path, "%s%s", folder, file);
    FILE *resource = fopen(path, "r");
    puts("An FMU may print.");
    fflush(stdout);
    return resource && fscanf(resource, "%lf", &v[RESOURCE]) == 1 && strcmp(token, "probe-1") == 0 ? v : NULL;
}

static int set(uint32_t reference, double value)
{
    if (reference == GAIN && state > INITIALISING)
        return refuse("The gain is fixed.");
    state = state == STEPPING ? INPUTS_SET : state;
    v[reference] = value;
    return OK;
}

static int get(uint32_t reference, double *value)
{
    *value = v[reference];
    return state == INSTANTIATED || state == INPUTS_SET ? refuse("Nothing may be read now.") : OK;
}

static int step(double time, double size)
{
    if (state < STEPPING || time != v[TIME])
        return refuse("The step is out of turn.");
    switch (time >= 7200 ? mischief : NONE) {
    case CRASH: abort();
    case HANG: pause(); break;
    case REFUSE: return refuse("The tank has burst.");
    case NOT_A_NUMBER: v[ENERGY] = NAN; break;
    case STOP: has_ended = true; return OK;
    }
    v[ENERGY] += v[GAIN] * v[POWER] * size;
    v[ECHO] = v[POWER];
    v[SEEN_PRICE] = v[PRICE];
    v[TIME] = time + size;
    steps++;
    state = STEPPING;
    return OK;
}

static int move(int from, int to)
{
    if (state != from || !is_set_up)
        return refuse("The mode is out of turn.");
    state = to;
    return OK;
}

#if FMI == 2
void *fmi2Instantiate(const char *name, int type, const char *guid, const char *uri, void **callbacks, int visible, int logging)
{
    logger = callbacks[0];
    return type == 1 && strncmp(uri, "file:///", 8) == 0 ? instantiate(guid, uri + 7, "/value.txt") : NULL;
}
int fmi2SetupExperiment(void *c, int has_tolerance, double tolerance, double start, int has_stop, double stop) { is_set_up = true; return OK; }
int fmi2EnterInitializationMode(void *c) { return move(INSTANTIATED, INITIALISING); }
int fmi2ExitInitializationMode(void *c) { return move(INITIALISING, STEPPING); }
int fmi2SetReal(void *c, const uint32_t *r, size_t n, const double *x) { return set(*r, *x); }
int fmi2GetReal(void *c, const uint32_t *r, size_t n, double *x) { return get(*r, x); }
int fmi2SetInteger(void *c, const uint32_t *r, size_t n, const int *x) { mischief = *x; return OK; }
int fmi2GetInteger(void *c, const uint32_t *r, size_t n, int *x) { *x = steps; return OK; }
int fmi2DoStep(void *c, double time, double size, int no_return) { int status = step(time, size); return has_ended ? DISCARD : status; }
int fmi2GetBooleanStatus(void *c, int kind, int *x) { *x = kind == 3 && has_ended; return OK; }
int fmi2GetRealStatus(void *c, int kind, double *x) { *x = v[TIME]; return OK; }
int fmi2Terminate(void *c) { return OK; }
void fmi2FreeInstance(void *c) {}
#else
void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *path, bool visible, bool logging, bool events,
                                  bool early, const uint32_t *r, size_t n, void *environment, void *log, void *update)
{
    logger = log;
    return events || early ? NULL : instantiate(token, path, "value.txt");
}
int fmi3EnterInitializationMode(void *c, bool has_tolerance, double tolerance, double start, bool has_stop, double stop) { return move(INSTANTIATED, INITIALISING); }
int fmi3ExitInitializationMode(void *c) { return move(INITIALISING, STEPPING); }
int fmi3SetFloat64(void *c, const uint32_t *r, size_t n, const double *x, size_t m) { return set(*r, *x); }
int fmi3GetFloat64(void *c, const uint32_t *r, size_t n, double *x, size_t m) { return get(*r, x); }
int fmi3SetInt32(void *c, const uint32_t *r, size_t n, const int32_t *x, size_t m) { mischief = *x; return OK; }
int fmi3GetInt32(void *c, const uint32_t *r, size_t n, int32_t *x, size_t m) { *x = steps; return OK; }
int fmi3DoStep(void *c, double time, double size, bool no_return, bool *event, bool *terminate, bool *early, double *reached)
{
    int status = step(time, size);
    *event = *early = false;
    *terminate = has_ended;
    *reached = v[TIME];
    return status;
}
int fmi3Terminate(void *c) { return OK; }
void fmi3FreeInstance(void *c) {}
#endif
