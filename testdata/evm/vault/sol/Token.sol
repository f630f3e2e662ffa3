// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

contract Token {
    event Transfer(address indexed from, address indexed to, uint256 value);

    error InsufficientBalance(uint256 has, uint256 needs);

    string public name;
    address public owner = msg.sender;
    uint256 public totalSupply;
    mapping(address => uint256) public balanceOf;

    constructor(string memory _name, uint256 _supply) {
        require(bytes(_name).length > 0, "a token needs a name");
        name = _name;
        mint(msg.sender, _supply);
    }

    function mint(address _to, uint256 _amount) public {
        require(msg.sender == owner, "only the owner mints");
        totalSupply += _amount;
        balanceOf[_to] += _amount;
        emit Transfer(address(0), _to, _amount);
    }

    function transfer(address _to, uint256 _amount) external returns (bool) {
        if (balanceOf[msg.sender] < _amount) revert InsufficientBalance(balanceOf[msg.sender], _amount);
        balanceOf[msg.sender] -= _amount;
        balanceOf[_to] += _amount;
        emit Transfer(msg.sender, _to, _amount);
        return true;
    }

    function transferOwnership(address _newOwner) external {
        require(msg.sender == owner, "only the owner hands over");
        owner = _newOwner;
    }
}
