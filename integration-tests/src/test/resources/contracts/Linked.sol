// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

library Doubler {
    function twice(uint256 number) external pure returns (uint256) {
        return 2 * number;
    }
}

contract Linked {
    uint256 public immutable base;
    string public name;

    constructor(uint256 firstBase, string memory firstName) {
        (base, name) = (firstBase, firstName);
    }

    function doubled() external view returns (uint256) {
        return Doubler.twice(base);
    }
}
