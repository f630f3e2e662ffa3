// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

interface Transferable {
    function transfer(address to, uint256 amount) external returns (bool);
}

/// Holds one token, and lets each account take what the owner has allowed it.
contract TokenVault {
    error NotOwner(address caller);
    error LimitExceeded(uint256 asked, uint256 limit);

    Transferable public immutable token;
    address public owner = msg.sender;
    mapping(address => uint256) public limitOf;

    modifier onlyOwner() {
        require(msg.sender == owner, NotOwner(msg.sender));
        _;
    }

    constructor(Transferable _token) {
        token = _token;
    }

    function transferOwnership(address newOwner) external onlyOwner {
        owner = newOwner;
    }

    function setLimit(address who, uint256 limit) external onlyOwner {
        limitOf[who] = limit;
    }

    function withdraw(uint256 amount) external {
        require(amount <= limitOf[msg.sender], LimitExceeded(amount, limitOf[msg.sender]));
        limitOf[msg.sender] -= amount;
        token.transfer(msg.sender, amount);
    }
}
