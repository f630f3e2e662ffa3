// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

/// Passes any call on to one target, as the call proxy in front of a timelock does.
contract Forwarder {
    address private immutable destination;

    constructor(address target) {
        destination = target;
    }

    fallback(bytes calldata data) external payable returns (bytes memory result) {
        bool ok;
        (ok, result) = destination.call{value: msg.value}(data);
        if (!ok) {
            assembly {
                revert(add(result, 32), mload(result))
            }
        }
    }

    receive() external payable {}
}
