package com.example;

import java.time.Duration;

/** The environment's metadata. */
public record Policy(Duration delay) {}
