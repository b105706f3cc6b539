#if !NET9_0_OR_GREATER
// Enough for the lock statement, which then takes the object's monitor.
global using Lock = object;
#endif
