// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var W=globalThis;function Z(n,r=[]){if(!W.Bun)return;let{noFTL:o}=Object(W.process?.getBuiltinModule?.(\"bun\\\n" +
  ":jsc\"));for(let i of n){let u=Object.getOwnPropertyDescriptors(i.prototype??{});o?.(i);for(let[\n" +
  "t,{value:c,get:m}]of Object.entries(u))r.includes(t)||o?.(c??m)}}var Cn=.05,Mn=1e3;function Un(n,r,o){let i=Atomics.load(n,128+r);return(i===-1||i===-2)&&Atomics.\n" +
  "compareExchange(n,128+r,i,o)===i}function rn(n,r,o){let i=o*131072>>2,u=(o+1)*131072-77056,\n" +
  "t=n[48]>=8,c=o*131072+16384,m=performance.now();do{let E=Atomics.add(n,i+1,1);if(E>=n[i+0])\n" +
  "return;let l=i+16+E*16;n[l+10]=n[l+11]=c,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(l),c=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let b=performance.now();an(n,l,b-m),m=b}while(c<=u&&(t||n[48]<8))}function an(n,r,o){\n" +
  "let i=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11),u=n[48];o>.25*i?n[48]=Math.min(u+1+(i>>\n" +
  "2),64):u>0&&(n[48]=u>>1)}function cn(n,r,o){return o-r>32&&(r&7)===4&&performance.now()-n>\n" +
  ".25*(r+2)}function on(n,r,o,i){for(let u=52;u>0;u--){r=r+1===54?2:r+1;let t=n[128+r];if((t===\n" +
  "-2||t===-1&&!i)&&Un(n,r,o))return r}return 0}function sn(n,r){let o=performance.now()+Cn;for(;performance.\n" +
  "now()<o;)if(Atomics.load(n,0)!==r)return!0;return Atomics.wait(n,0,r,Mn)!==\"timed-out\"}function H(n,r,o,i){\n" +
  "let{id:u}=r;Z([H,sn,on,rn,an,...r.hotCode??[]]);let t=64+o;if(Atomics.compareExchange(n,t,\n" +
  "0,u)===0)for(let c=53;;){let m=Atomics.load(n,0),E=on(n,c,u,o>=16);if(E!==0)rn(n,r,E),c=E,\n" +
  "Atomics.store(n,128+E,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==\n" +
  "0&&i();else if(!sn(n,m)){if(Atomics.store(n,t,-1),Atomics.load(n,0)===m)return i();if(Atomics.\n" +
  "compareExchange(n,t,-1,u)!==-1)return}}}var un={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var En=256,ln=2048,mn=4096,fn=4;var F=4095,On=4120,G=2;var X=4,bn=5;var j=1e3;var Pn=\"libc.so.6\";function pn({runtime:n,arch:r,memory:o}){let i=un[r],u=new Uint8Array(o),\n" +
  "t=globalThis,c=n!==\"bun\",m=c?\"u64\":\"ptr\",E=n===\"deno\"?\"parameters\":c?\"arguments\":\"args\",l=n===\n" +
  "\"deno\"?\"result\":c?\"return\":\"returns\",b=n===\"deno\"?t.Deno:t.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),x=[],R=O=>{let d=b.dlopen(Pn,O);return x.push(d),n===\"node\"?d.functions:d.symbols},L=R(\n" +
  "{syscall:{[E]:[\"i32\",\"i32\",m,\"i32\",\"i32\",m],[l]:\"i32\"},__errno_location:{[E]:[],[l]:c?\"poi\\\n" +
  "nter\":\"ptr\"}}),U=L.syscall,e;try{let O={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"};n===\"n\\\n" +
  "ode\"&&(e=R({openat:O,getdents64:O,close:{arguments:[\"i32\"],return:\"i32\"}}))}catch{}let s=L.\n" +
  "__errno_location(),a=new Int32Array(n===\"deno\"?b.UnsafePointerView.getArrayBuffer(s,4):c?b.\n" +
  "toArrayBuffer(s,4,!1):b.toArrayBuffer(s,0,4)),T=Number(n===\"deno\"?b.UnsafePointer.value(b.\n" +
  "UnsafePointer.of(u)):c?b.getRawPointer(u):b.ptr(u)),f=c?0n:0,p=O=>c?BigInt(T+O):T+O,A,S,q=()=>A??=\n" +
  "R({lseek:{[E]:[\"i32\",\"i64\",\"i32\"],[l]:\"i64\"},syscall:{[E]:[\"i32\",\"i32\",m,m,\"i32\"],[l]:\"i32\"}});\n" +
  "return{abi:i,libraries:x,call(O,d,N,g,_,h){let y=p(N);for(let C=1;;C++){let Q=e&&O===i.getdents64?\n" +
  "e.getdents64(d,y,g):e&&O===i.openat?e.openat(d,y,g):U(O,d,y,g,_,h===0?f:p(h));if(Q>=0)return Q;\n" +
  "let J=a[0];if(J!==X||C===j)return-J}},plain(O,d){let N=e&&O===i.close?e.close(d):U(O,d,f,0,\n" +
  "0,f);return N>=0?N:-a[0]},seek(O,d,N){let g=q().lseek(O,d,N),_=a[0];return BigInt(g)===-1n?\n" +
  "BigInt(-_):BigInt(g)},callOnTwo(O,d,N,g,_){for(let h=1;;h++){let y=q().syscall(O,d,p(N),p(\n" +
  "g),_),C=a[0];if(y>=0)return y;if(C!==X||h===j)return-C}},getcwd(O,d){S??=R({syscall:{[E]:[\n" +
  "\"i32\",m,\"i32\"],[l]:\"i32\"}}).syscall;let N=S(i.getcwd,p(O),d);return N>=0?N:-a[0]}}}var Xn=24,Nn=46,jn=5462;function An(n,r,o){let i=r[o+11],u=0,t=0;for(let c=r[o+10];c<i;){let m=r[c+\n" +
  "16>>2]&65535,E=n[c+19];if(m<Xn||(m&7)!==0||c+m>i||E===0)return!1;let l=E!==Nn?1:n[c+19+(n[c+\n" +
  "19+1]===Nn?2:1)],b=n[c+18];l===0?n[c+18]=15:((b>15||(jn&1<<b)===0)&&(b=n[c+18]=0),t|=1<<b,\n" +
  "u++),c+=m}return r[o+12]=u,r[o+14]=t,!0}function Sn(n){let r=pn(n),{abi:o,call:i}=r,u=new Uint8Array(\n" +
  "n.memory),t=new Int32Array(n.memory);function c(e,s){u[s]=0;let a=i(o.statx,e,s,mn,F,s+8);\n" +
  "return a===-G||a===0&&t[(s+8>>2)+4]===0}function m(e,s){let a=t[e+11],T=t[e+12],f=ln|En,p=performance.\n" +
  "now(),A=0;for(let S=t[e+10];S<a;S+=t[S+16>>2]&65535)if(u[S+18]!==15){if(A===192||cn(p,A,T)||\n" +
  "i(o.statx,s,S+19,f,F,a+A*144)<0)break;A++}t[e+13]=A}function E(e,s){let a=t[e+10],T=a+t[e+\n" +
  "5],f=a,p;do p=i(o.getdents64,s,f,T-f,0,0),p>0&&(f+=p);while(p>0&&T-f>=On);return p===-G&&c(\n" +
  "s,f)&&(p=0),t[e+11]=f,An(u,t,e)?(p===0&&(t[e+14]|=65536),(t[e+4]&2)!==0&&m(e,s),p):(t[e+11]=\n" +
  "a,-bn)}function l(e){let s=t[e+1],a=t[e+2],T=t[e+3];if((t[e+4]&32)===0)return i(o.openat,s,\n" +
  "a,T,0,0);let f=t[e+10];return t.set([T,0,0,0,fn,0],f>>2),r.callOnTwo(o.openat2,s,a,f,24)}function b(e){\n" +
  "let s=t[e+4],a=t[e+14];if((a&65536)===0||(s&4)!==0||(s&2)!==0&&t[e+13]!==t[e+12])return!1;\n" +
  "let T=(s&16)!==0?1024:0;return(a&(17|T))===0}function x(e){let s=l(e);if(s<0)return s;if(t[e+\n" +
  "8]=s,t[e+0]===1)return 0;let a=E(e,s);return a===0&&b(e)&&(t[e+8]=-1,r.plain(o.close,s)),a}\n" +
  "function R(e){let s=t[e+0],a=t[e+1],T=t[e+2],f=t[e+10];if(s===4)return t[e+13]=1,i(o.statx,\n" +
  "a,T,t[e+3],F,f);if(s===2){if((t[e+4]&1)===0)return E(e,a);let A=r.seek(a,new BigInt64Array(\n" +
  "n.memory,e+6<<2,1)[0],0);return A<0n?Number(A):E(e,a)}let p=s===5?i(o.read,a,f,t[e+5],0,0):\n" +
  "r.callOnTwo(o.readlinkat,a,T,f,t[e+5]);return t[e+11]=f+Math.max(p,0),p}function L(e){let s=t[e+\n" +
  "0],a=s===3||s===1?x(e):R(e);a<0&&(t[e+9]=-a)}let U=[L,x,l,E,b,An,i,r.plain];return{libc:r,\n" +
  "run:L,hotCode:U,id:r.plain(o.gettid,0)}}function _e({setup:n,index:r},o){H(new Int32Array(n.memory),Sn(n),r,o)}return _e})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var D=/[^\\x00-\\x7f]/;var E=globalThis;function L(n,t=[]){if(!E.Bun)return;let{noFTL:i}=Object(E.process?.getBuiltinModule?.(\"bun\\\n" +
  ":jsc\"));for(let s of n){let r=Object.getOwnPropertyDescriptors(s.prototype??{});i?.(s);for(let[\n" +
  "a,{value:m,get:d}]of Object.entries(r))t.includes(a)||i?.(m??d)}}var ln=.05,mn=1e3;function dn(n,t,i){let s=Atomics.load(n,128+t);return(s===-1||s===-2)&&Atomics.\n" +
  "compareExchange(n,128+t,s,i)===s}function P(n,t,i){let s=i*131072>>2,r=(i+1)*131072-77056,\n" +
  "a=n[48]>=8,m=i*131072+16384,d=performance.now();do{let p=Atomics.add(n,s+1,1);if(p>=n[s+0])\n" +
  "return;let l=s+16+p*16;n[l+10]=n[l+11]=m,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,t.run(l),m=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let x=performance.now();G(n,l,x-d),d=x}while(m<=r&&(a||n[48]<8))}function G(n,t,i){\n" +
  "let s=(n[t+0]===3?3:1)+n[t+13]+(n[t+11]-n[t+10]>>11),r=n[48];i>.25*s?n[48]=Math.min(r+1+(s>>\n" +
  "2),64):r>0&&(n[48]=r>>1)}function W(n,t,i){return i-t>32&&(t&7)===4&&performance.now()-n>.25*\n" +
  "(t+2)}function k(n,t,i,s){for(let r=52;r>0;r--){t=t+1===54?2:t+1;let a=n[128+t];if((a===-2||\n" +
  "a===-1&&!s)&&dn(n,t,i))return t}return 0}function M(n,t){let i=performance.now()+ln;for(;performance.\n" +
  "now()<i;)if(Atomics.load(n,0)!==t)return!0;return Atomics.wait(n,0,t,mn)!==\"timed-out\"}function F(n,t,i,s){\n" +
  "let{id:r}=t;L([F,M,k,P,G,...t.hotCode??[]]);let a=64+i;if(Atomics.compareExchange(n,a,0,r)===\n" +
  "0)for(let m=53;;){let d=Atomics.load(n,0),p=k(n,m,r,i>=16);if(p!==0)P(n,t,p),m=p,Atomics.store(\n" +
  "n,128+p,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&s();else if(!M(\n" +
  "n,d)){if(Atomics.store(n,a,-1),Atomics.load(n,0)===d)return s();if(Atomics.compareExchange(\n" +
  "n,a,-1,r)!==-1)return}}}var pn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function z(n){\n" +
  "return pn.includes(n)}function R(n,{size:t,nlink:i}){return t!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "i===1)}function Y(n,t,i){return R(t,i)&&i.size*(t===801189825?40:1)<=n}var bn=11,Sn=49152/24|0;function hn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var K={bigint:!0},\n" +
  "An={withFileTypes:!0,encoding:\"latin1\"};function H({memory:n}){let{getBuiltinModule:t}=globalThis.\n" +
  "process,i=t(\"node:fs\"),s=t(\"node:buffer\").Buffer.from(n),r=new Int32Array(n),a=new BigInt64Array(\n" +
  "n),m=NaN,d=0;function p(e,o){let c=o%1000000000n;a[e>>1]=o/1000000000n-(c<0n?1n:0n),r[e+2]=\n" +
  "Number(c)+(c<0n?1e9:0)}function l(e,o){a[e>>1]=o;let c=r[e],u=r[e+1];r[e]=c>>8&4095|u&-4096,\n" +
  "r[e+1]=c&255|c>>>12&1048320|u<<20}function x(e,o){r[e]=o.birthtimeNs===0n?2047:4095,r[e+4]=\n" +
  "Number(o.nlink),r[e+5]=Number(o.uid),r[e+6]=Number(o.gid),r[e+7]=Number(o.mode),a[(e>>1)+4]=\n" +
  "o.ino,a[(e>>1)+5]=o.size,a[(e>>1)+6]=o.blocks,p(e+16,o.atimeNs),p(e+20,o.birthtimeNs),p(e+\n" +
  "24,o.ctimeNs),p(e+28,o.mtimeNs),l(e+32,o.rdev),l(e+34,o.dev)}function $(e,o,c){let u=performance.\n" +
  "now(),f=0;try{for(;f<c.length&&f<192;f++){let{name:g}=c[f];if(W(u,f,c.length)||D.test(g))break;\n" +
  "x(r[e+11]+f*144>>2,i.lstatSync(o+g,K))}}catch{}r[e+13]=f}function V(e){let o=z(d)?256:1,c=i.\n" +
  "opendirSync(e,{encoding:\"latin1\",bufferSize:o}),u=[];try{for(let f;u.length<=Sn&&(f=c.readSync());)\n" +
  "u.push(f)}finally{c.closeSync()}return u}function q(e,o){let c=r[e+10]+49152,u=r[e+10],f=65536;\n" +
  "for(let g of o){let{name:b}=g,T=b.length+27&-8,v=hn(g);if(u+T>c||g.constructor!==i.Dirent&&\n" +
  "D.test(b))return!1;r[u+16>>2]=T|v<<16;for(let h=0;h<b.length;h++)s[u+19+h]=b.charCodeAt(h);\n" +
  "s[u+19+b.length]=0,f|=1<<v,u+=T}return r[e+11]=u,r[e+12]=o.length,r[e+14]=f,!0}function Z(e,o,c){\n" +
  "let u=c&8?i.statSync(o):i.lstatSync(o);if(!u.isDirectory())return!1;u.dev!==m&&([d,m]=[i.statfsSync(\n" +
  "o).type,u.dev]);let f=Y(2*49152,d,u);if(!f&&R(d,u))return!1;let g=f?i.readdirSync(o,An):V(\n" +
  "o);return q(e,g)?(c&2&&$(e,`${o}/`,g),!0):!1}function X(e,o,c){return x(r[e+11]>>2,(c&8?i.\n" +
  "statSync:i.lstatSync)(o,K)),r[e+13]=1,!0}function J(e){let o=r[e+2],c=s.indexOf(0,o),u=!1;\n" +
  "try{let f=s.toString(\"utf8\",o,c);u=c-o<4096&&!f.includes(\"\\uFFFD\")&&(r[e+0]===3?Z:X)(e,f,r[e+\n" +
  "4])}catch{}u||(r[e+9]=bn)}return{run:J,id:Number(i.readlinkSync(\"/proc/thread-self\").split(\n" +
  "\"/\").pop())}}function Jn({setup:n,index:t},i){F(new Int32Array(n.memory),H(n),t,i)}return Jn})()\n";
