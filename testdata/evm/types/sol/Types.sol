// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

enum Side { Buy, Sell }

struct Leg { address token; uint8 weight; }

struct Order { Side side; uint64 size; Leg[] legs; }
