// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {Market} from "./Market.sol";
import {Order} from "./Types.sol";

/// Has types that are named like the market's, and members that Java cannot spell.
contract Desk {
    enum Status { class, CODEC, Busy }

    struct Config { Status[2] shifts; Market.Config declared; }

    function configure(Config calldata own, Market.Status declared) external {}

    function weigh(Order calldata order) external pure returns (uint256) {
        return uint8(order.side) * order.size * order.legs[0].weight;
    }
}
