// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {Order} from "./Types.sol";

contract Market {
    enum Status { Open, Paused, Closed }

    struct Config { uint32 fee; }

    event StatusSet(Status indexed status);

    Status public status;

    function setStatus(Status next) external {
        status = next;
        emit StatusSet(next);
    }

    function echo(Order calldata order) external pure returns (Order calldata) {
        return order;
    }
}
