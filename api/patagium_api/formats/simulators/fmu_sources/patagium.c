/* The FMI 2.0 co-simulation interface of the wing, in C99. The importing tool supplies
 * fmi2Functions.h. Define DISABLE_PREFIX to build a shared library with the standard's own copy. */

#include <stdlib.h>
#include <string.h>

#if !defined(DISABLE_PREFIX) && !defined(FMI2_FUNCTION_PREFIX)
#define FMI2_FUNCTION_PREFIX patagium_
#endif
#include "fmi2Functions.h"

#include "wing.h"

typedef struct {
    Wing wing;
    fmi2CallbackLogger logger;
    fmi2ComponentEnvironment environment;
    char name[];
} Instance;

static Wing *wing_of(fmi2Component c) { return &((Instance *)c)->wing; }

static fmi2Status refuse(fmi2Component c, const char *reason) {
    Instance *instance = c;
    if (instance->logger)
        instance->logger(instance->environment, instance->name, fmi2Error, "logStatusError", reason);
    return fmi2Error;
}

static fmi2Status no_such_variables(fmi2Component c, size_t count) {
    return count ? refuse(c, "No variable of this type has that value reference.") : fmi2OK;
}

static fmi2Status unsupported(fmi2Component c) {
    return refuse(c, "This FMU does not offer that function.");
}

/* Life cycle */

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }

const char *fmi2GetVersion(void) { return fmi2Version; }

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions *callbacks, fmi2Boolean visible,
                              fmi2Boolean logging) {
    (void)resources, (void)visible, (void)logging;
    if (!name || !guid || !callbacks) return NULL;
    Instance *instance = malloc(sizeof(Instance) + strlen(name) + 1);
    if (!instance) return NULL;
    memcpy(instance->name, name, strlen(name) + 1);
    instance->logger = callbacks->logger;
    instance->environment = callbacks->componentEnvironment;
    if (type != fmi2CoSimulation || strcmp(guid, GUID) != 0) {
        refuse(instance, "Load this FMU for co-simulation, with its own modelDescription.xml.");
        free(instance);
        return NULL;
    }
    wing_reset(&instance->wing);
    return instance;
}

void fmi2FreeInstance(fmi2Component c) { free(c); }

fmi2Status fmi2SetDebugLogging(fmi2Component c, fmi2Boolean on, size_t count,
                               const fmi2String categories[]) {
    (void)c, (void)on, (void)count, (void)categories;
    return fmi2OK;
}

fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance, fmi2Real tolerance,
                               fmi2Real start, fmi2Boolean has_stop, fmi2Real stop) {
    (void)c, (void)has_tolerance, (void)tolerance, (void)start, (void)has_stop, (void)stop;
    return fmi2OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component c) {
    (void)c;
    return fmi2OK;
}

fmi2Status fmi2ExitInitializationMode(fmi2Component c) {
    wing_evaluate(wing_of(c));
    wing_of(c)->started = 1;
    return fmi2OK;
}

fmi2Status fmi2DoStep(fmi2Component c, fmi2Real time, fmi2Real step, fmi2Boolean no_rollback) {
    (void)time, (void)no_rollback;
    if (!wing_of(c)->started) return refuse(c, "Initialize the FMU before the first step.");
    if (!isfinite(step) || step < 0) return refuse(c, "A step must be finite and not negative.");
    wing_advance(wing_of(c), step);
    return fmi2OK;
}

fmi2Status fmi2Terminate(fmi2Component c) {
    (void)c;
    return fmi2OK;
}

fmi2Status fmi2Reset(fmi2Component c) {
    wing_reset(wing_of(c));
    return fmi2OK;
}

/* Variables */

fmi2Status fmi2GetReal(fmi2Component c, const fmi2ValueReference references[], size_t count,
                       fmi2Real values[]) {
    wing_evaluate(wing_of(c));
    for (size_t i = 0; i < count; i++) {
        if (references[i] >= REALS) return no_such_variables(c, count);
        values[i] = wing_of(c)->values[references[i]];
    }
    return fmi2OK;
}

fmi2Status fmi2SetReal(fmi2Component c, const fmi2ValueReference references[], size_t count,
                       const fmi2Real values[]) {
    for (size_t i = 0; i < count; i++) {
        if (references[i] < FIRST_INPUT || references[i] >= REALS)
            return refuse(c, "Only inputs and parameters can be set.");
        if (!isfinite(values[i])) return refuse(c, "Inputs and parameters must be finite.");
        if (references[i] == CHORD && (wing_of(c)->started || values[i] <= 0))
            return refuse(c, "The chord must be positive, and set before the run starts.");
        wing_of(c)->values[references[i]] = values[i];
    }
    return fmi2OK;
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference references[],
                                       size_t count, const fmi2Integer orders[],
                                       const fmi2Real values[]) {
    for (size_t i = 0; i < count; i++) {
        if (references[i] < FIRST_INPUT || references[i] > AIRSPEED || !isfinite(values[i]))
            return refuse(c, "Only inputs take derivatives, and these must be finite.");
        /* Inputs are linear over a step, so higher derivatives go unused. */
        if (orders[i] == 1) wing_of(c)->slopes[references[i]] = values[i];
    }
    return fmi2OK;
}

fmi2Status fmi2GetBoolean(fmi2Component c, const fmi2ValueReference references[], size_t count,
                          fmi2Boolean values[]) {
    for (size_t i = 0; i < count; i++) {
        if (references[i] != START_STEADY) return no_such_variables(c, count);
        values[i] = wing_of(c)->start_steady;
    }
    return fmi2OK;
}

fmi2Status fmi2SetBoolean(fmi2Component c, const fmi2ValueReference references[], size_t count,
                          const fmi2Boolean values[]) {
    for (size_t i = 0; i < count; i++) {
        if (references[i] != START_STEADY) return no_such_variables(c, count);
        if (wing_of(c)->started) return refuse(c, "Set start_steady before the run starts.");
        wing_of(c)->start_steady = values[i];
    }
    return fmi2OK;
}

#define NO_VARIABLES(function, Value)                                                         \
    fmi2Status function(fmi2Component c, const fmi2ValueReference references[], size_t count, \
                        Value values[]) {                                                     \
        (void)references, (void)values;                                                       \
        return no_such_variables(c, count);                                                   \
    }

NO_VARIABLES(fmi2GetInteger, fmi2Integer)
NO_VARIABLES(fmi2SetInteger, const fmi2Integer)
NO_VARIABLES(fmi2GetString, fmi2String)
NO_VARIABLES(fmi2SetString, const fmi2String)

/* Saving the state, for simulators that repeat a step */

fmi2Status fmi2GetFMUstate(fmi2Component c, fmi2FMUstate *state) {
    if (!*state) *state = malloc(sizeof(Wing));
    if (!*state) return refuse(c, "Out of memory.");
    *(Wing *)*state = *wing_of(c);
    return fmi2OK;
}

fmi2Status fmi2SetFMUstate(fmi2Component c, fmi2FMUstate state) {
    *wing_of(c) = *(Wing *)state;
    return fmi2OK;
}

fmi2Status fmi2FreeFMUstate(fmi2Component c, fmi2FMUstate *state) {
    (void)c;
    if (state) {
        free(*state);
        *state = NULL;
    }
    return fmi2OK;
}

/* What the standard wants present, though modelDescription.xml does not offer it */

fmi2Status fmi2SerializedFMUstateSize(fmi2Component c, fmi2FMUstate state, size_t *size) {
    (void)state, (void)size;
    return unsupported(c);
}

fmi2Status fmi2SerializeFMUstate(fmi2Component c, fmi2FMUstate state, fmi2Byte bytes[],
                                 size_t size) {
    (void)state, (void)bytes, (void)size;
    return unsupported(c);
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component c, const fmi2Byte bytes[], size_t size,
                                   fmi2FMUstate *state) {
    (void)bytes, (void)size, (void)state;
    return unsupported(c);
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, const fmi2ValueReference unknowns[],
                                        size_t unknown_count, const fmi2ValueReference knowns[],
                                        size_t known_count, const fmi2Real seed[],
                                        fmi2Real derivatives[]) {
    (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count;
    (void)seed, (void)derivatives;
    return unsupported(c);
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, const fmi2ValueReference references[],
                                        size_t count, const fmi2Integer orders[],
                                        fmi2Real values[]) {
    (void)references, (void)count, (void)orders, (void)values;
    return unsupported(c);
}

fmi2Status fmi2CancelStep(fmi2Component c) { return unsupported(c); }

#define NO_STATUS(function, Value)                                                  \
    fmi2Status function(fmi2Component c, const fmi2StatusKind kind, Value *value) { \
        (void)c, (void)kind, (void)value;                                           \
        return fmi2Discard;                                                         \
    }

NO_STATUS(fmi2GetStatus, fmi2Status)
NO_STATUS(fmi2GetRealStatus, fmi2Real)
NO_STATUS(fmi2GetIntegerStatus, fmi2Integer)
NO_STATUS(fmi2GetBooleanStatus, fmi2Boolean)
NO_STATUS(fmi2GetStringStatus, fmi2String)
