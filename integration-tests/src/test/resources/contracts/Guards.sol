// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {AccessManaged} from "@openzeppelin/contracts/access/manager/AccessManaged.sol";
import {Ownable, Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";

contract Claimable is Ownable2Step {
    constructor() Ownable(msg.sender) {}
}

contract Managed is AccessManaged {
    uint256 public count;

    constructor(address manager) AccessManaged(manager) {}

    function add() external restricted {
        count++;
    }
}

/// Neither role is the hash of its name.
contract Roles is AccessControl {
    bytes32 public constant KEEPER_ROLE = keccak256("example.keeper");

    constructor() {
        _grantRole(DEFAULT_ADMIN_ROLE, msg.sender);
        _grantRole(KEEPER_ROLE, msg.sender);
        _grantRole(bytes32(uint256(7)), msg.sender);
    }

    function keep() external onlyRole(KEEPER_ROLE) {}

    function seven() external onlyRole(bytes32(uint256(7))) {}
}

contract Minted {
    mapping(address => uint256) public balanceOf;

    constructor() {
        balanceOf[msg.sender] = 1000;
    }
}

contract Signed {
    address public creator = msg.sender;
}

contract Hollow {
    constructor() {
        assembly {
            return(0, 0)
        }
    }
}
