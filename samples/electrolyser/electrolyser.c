/* An electrolyser that takes less power while it is cold, as an FMU for FMI 3.0. Its figures are synthetic.
   It has only the functions that ies calls. An FMU from a modelling tool has all that the standard asks for. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

enum { OK = 0, ERROR = 3 };

/* The value references of modelDescription.xml. All values are in SI units. */
enum { TIME, RATING, AMBIENT, POWER, MOST_POWER, HYDROGEN, TEMPERATURE, COUNT };

static const double WORKING_TEMPERATURE = 343.15;
static const double FREEZING = 273.15;
static const double EFFICIENCY = 0.65;

/* The stack's thermal time constant in s, and the K by which full load would warm it without its cooler. */
static const double TIME_CONSTANT = 5400;
static const double FULL_RISE = 180;

static void update_limit(double *v)
{
    double warmth = (v[TEMPERATURE] - FREEZING) / (WORKING_TEMPERATURE - FREEZING);
    v[MOST_POWER] = v[RATING] * (0.3 + 0.7 * fmax(0, warmth));
}

void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources, bool visible, bool logging,
                                  bool events, bool early, const uint32_t *variables, size_t count, void *environment,
                                  void *log, void *update)
{
    double *v = calloc(COUNT, sizeof(double));
    if (v) {
        v[RATING] = 1e6;
        v[AMBIENT] = 283.15;
    }
    return v;
}

int fmi3EnterInitializationMode(double *v, bool has_tolerance, double tolerance, double start, bool has_stop, double stop)
{
    v[TIME] = start;
    return OK;
}

int fmi3ExitInitializationMode(double *v)
{
    v[TEMPERATURE] = v[AMBIENT];
    update_limit(v);
    return OK;
}

int fmi3DoStep(double *v, double time, double size, bool no_return, bool *event, bool *terminate, bool *early, double *reached)
{
    /* dT/dt = (T_ambient + rise - T) / tau, and the cooler holds the working temperature. */
    double steady = v[AMBIENT] + FULL_RISE * v[POWER] / v[RATING];
    v[TEMPERATURE] = fmin(WORKING_TEMPERATURE, steady + (v[TEMPERATURE] - steady) * exp(-size / TIME_CONSTANT));
    v[HYDROGEN] = EFFICIENCY * v[POWER];
    update_limit(v);
    *event = *terminate = *early = false;
    *reached = v[TIME] = time + size;
    return OK;
}

int fmi3SetFloat64(double *v, const uint32_t *references, size_t count, const double *values, size_t value_count)
{
    for (size_t i = 0; i < count; i++) {
        if (references[i] < RATING || references[i] > POWER)
            return ERROR;
        v[references[i]] = values[i];
    }
    return OK;
}

int fmi3GetFloat64(double *v, const uint32_t *references, size_t count, double *values, size_t value_count)
{
    for (size_t i = 0; i < count; i++) {
        if (references[i] >= COUNT)
            return ERROR;
        values[i] = v[references[i]];
    }
    return OK;
}

int fmi3Terminate(double *v)
{
    return OK;
}

void fmi3FreeInstance(double *v)
{
    free(v);
}
