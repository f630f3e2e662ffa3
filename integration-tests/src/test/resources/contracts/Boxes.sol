// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Initializable} from "@openzeppelin/contracts/proxy/utils/Initializable.sol";
import {UUPSUpgradeable} from "@openzeppelin/contracts/proxy/utils/UUPSUpgradeable.sol";

contract Box is Initializable, UUPSUpgradeable {
    error NotOwner(address caller);

    address public owner;
    uint256 public size;

    modifier onlyOwner() {
        require(msg.sender == owner, NotOwner(msg.sender));
        _;
    }

    constructor() {
        _disableInitializers();
    }

    function initialize(address firstOwner, uint256 firstSize) external initializer {
        (owner, size) = (firstOwner, firstSize);
    }

    function transferOwnership(address newOwner) external onlyOwner {
        owner = newOwner;
    }

    function grow(uint256 amount) external onlyOwner {
        size += amount;
    }

    function _authorizeUpgrade(address) internal override onlyOwner {}
}

contract BoxV2 is Box {
    string public colour;

    function paint(string calldata newColour) external reinitializer(2) {
        colour = newColour;
    }
}

/// Takes an upgrade without a word, and does nothing.
contract DeafBox {
    function upgradeToAndCall(address, bytes calldata) external payable {}

    function initialize() external {}
}
