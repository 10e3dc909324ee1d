// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var W=globalThis;function Z(n){if(!W.Bun)return;let{noFTL:r}=Object(W.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let o of n){let a=Object.getOwnPropertyDescriptors(o.prototype??{});r?.(o);for(let{value:u,\n" +
  "get:t}of Object.values(a))r?.(u??t)}}var Bn=.05,vn=1e3;function kn(n,r,o){return Atomics.compareExchange(n,128+r,-1,o)===-1||Atomics.\n" +
  "compareExchange(n,128+r,-2,o)===-2}function sn(n,r,o){let a=o*131072>>2,u=(o+1)*131072-77056,\n" +
  "t=n[48]>=8,c=o*131072+16384,O=performance.now();do{let E=Atomics.add(n,a+1,1);if(E>=n[a+0])\n" +
  "return;let l=a+16+E*16;n[l+10]=n[l+11]=c,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(l),c=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let m=performance.now();(m-O>.25||n[48]!==0)&&En(n,l,m-O),O=m}while(c<=u&&\n" +
  "(t||n[48]<8))}function En(n,r,o){let a=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11),u=n[48];\n" +
  "o>.25*a?n[48]=Math.min(u+1+(a>>2),64):u>0&&(n[48]=u>>1)}function ln(n,r,o){return o-r>32&&\n" +
  "(r&7)===4&&performance.now()-n>.25*(r+2)}function an(n,r,o,a){for(let u=52;u>0;u--){r=r+1===\n" +
  "54?2:r+1;let t=n[128+r];if((t===-2||t===-1&&!a)&&kn(n,r,o))return r}return 0}function cn(n,r){\n" +
  "let o=performance.now()+Bn;for(;performance.now()<o;)if(Atomics.load(n,0)!==r)return!0;return Atomics.\n" +
  "wait(n,0,r,vn)!==\"timed-out\"}function G(n,r,o,a){let{id:u}=r;Z([G,cn,an,sn,En,...r.hotCode??\n" +
  "[]]);let t=64+o;if(Atomics.compareExchange(n,t,0,u)===0)for(let c=53;;){let O=Atomics.load(\n" +
  "n,0),E=an(n,c,u,o>=16);if(E!==0)sn(n,r,E),c=E,Atomics.store(n,128+E,-3),Atomics.add(n,32,1),\n" +
  "Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&a();else if(!cn(n,O)){if(Atomics.store(\n" +
  "n,t,-1),Atomics.load(n,0)===O)return a();if(Atomics.compareExchange(n,t,-1,u)!==-1)return}}}var mn={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var fn=256,On=2048,bn=4096,pn=4;var F=4095,Tn=4120,H=2;var X=4,Nn=5,dn=20,An=40;var j=1e3;var Kn=\"libc.so.6\";function Sn({runtime:n,arch:r,memory:o}){let a=mn[r],u=new Uint8Array(o),\n" +
  "t=globalThis,c=n!==\"bun\",O=c?\"u64\":\"ptr\",E=n===\"deno\"?\"parameters\":c?\"arguments\":\"args\",l=n===\n" +
  "\"deno\"?\"result\":c?\"return\":\"returns\",m=n===\"deno\"?t.Deno:t.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),L=[],R=f=>{let T=m.dlopen(Kn,f);return L.push(T),n===\"node\"?T.functions:T.symbols},x=R(\n" +
  "{syscall:{[E]:[\"i32\",\"i32\",O,\"i32\",\"i32\",O],[l]:\"i32\"},__errno_location:{[E]:[],[l]:c?\"poi\\\n" +
  "nter\":\"ptr\"}}),U=x.syscall,e;try{let f={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"};n===\"n\\\n" +
  "ode\"&&(e=R({openat:f,getdents64:f,close:{arguments:[\"i32\"],return:\"i32\"}}))}catch{}let i=x.\n" +
  "__errno_location(),s=new Int32Array(n===\"deno\"?m.UnsafePointerView.getArrayBuffer(i,4):c?m.\n" +
  "toArrayBuffer(i,4,!1):m.toArrayBuffer(i,0,4)),N=Number(n===\"deno\"?m.UnsafePointer.value(m.\n" +
  "UnsafePointer.of(u)):c?m.getRawPointer(u):m.ptr(u)),p=c?0n:0,b=f=>c?BigInt(N+f):N+f,A,g,q=()=>A??=\n" +
  "R({lseek:{[E]:[\"i32\",\"i64\",\"i32\"],[l]:\"i64\"},syscall:{[E]:[\"i32\",\"i32\",O,O,\"i32\"],[l]:\"i32\"}});\n" +
  "return{abi:a,libraries:L,call(f,T,d,S,_,h){let y=c?BigInt(N+d):N+d;for(let C=1;;C++){let Q=e&&\n" +
  "f===a.getdents64?e.getdents64(T,y,S):e&&f===a.openat?e.openat(T,y,S):U(f,T,y,S,_,h===0?p:b(\n" +
  "h)),J=s[0];if(Q>=0)return Q;if(J!==X||C===j)return-J}},plain(f,T){let d=e&&f===a.close?e.close(\n" +
  "T):U(f,T,p,0,0,p),S=s[0];return d>=0?d:-S},seek(f,T,d){let S=q().lseek(f,T,d),_=s[0];return BigInt(\n" +
  "S)===-1n?BigInt(-_):BigInt(S)},callOnTwo(f,T,d,S,_){for(let h=1;;h++){let y=q().syscall(f,\n" +
  "T,b(d),b(S),_),C=s[0];if(y>=0)return y;if(C!==X||h===j)return-C}},getcwd(f,T){g??=R({syscall:{\n" +
  "[E]:[\"i32\",O,\"i32\"],[l]:\"i32\"}}).syscall;let d=g(a.getcwd,b(f),T);return d>=0?d:-s[0]}}}var Vn=24,xn=46,zn=5462,$n=17;function _n(n,r,o){let a=r[o+11],u=0,t=0;for(let c=r[o+10];c<\n" +
  "a;){let O=r[c+16>>2]&65535,E=n[c+19];if(O<Vn||(O&7)!==0||c+O>a||E===0)return!1;let l=E!==xn?\n" +
  "1:n[c+19+(n[c+19+1]===xn?2:1)],m=n[c+18];l===0?n[c+18]=15:((m>15||(zn&1<<m)===0)&&(m=n[c+18]=\n" +
  "0),t|=1<<m,u++),c+=O}return r[o+12]=u,r[o+14]=t,!0}function hn(n){let r=Sn(n),{abi:o,call:a}=r,\n" +
  "u=new Uint8Array(n.memory),t=new Int32Array(n.memory);function c(e,i){u[i]=0;let s=a(o.statx,\n" +
  "e,i,bn,F,i+8);return s===-H||s===0&&t[(i+8>>2)+4]===0}function O(e,i){let s=t[e+11],N=t[e+\n" +
  "12],p=On|fn,b=performance.now(),A=0;for(let g=t[e+10];g<s;g+=t[g+16>>2]&65535)if(u[g+18]!==\n" +
  "15){if(A===192||ln(b,A,N)||a(o.statx,i,g+19,p,F,s+A*144)<0)break;A++}t[e+13]=A}function E(e,i){\n" +
  "let s=t[e+10],N=s+t[e+5],p=s,b;do b=a(o.getdents64,i,p,N-p,0,0),b>0&&(p+=b);while(b>0&&N-p>=\n" +
  "Tn);return b===-H&&c(i,p)&&(b=0),t[e+11]=p,_n(u,t,e)?(b===0&&(t[e+14]|=65536),(t[e+4]&2)!==\n" +
  "0&&O(e,i),b):(t[e+11]=s,-Nn)}function l(e){let i=t[e+10];t.set([t[e+3],0,0,0,pn,0],i>>2);let s=r.\n" +
  "callOnTwo(o.openat2,t[e+1],t[e+2],i,24);return s===-An?-dn:s}function m(e){let i=t[e+4],s=(i&\n" +
  "16)!==0?1024:0;return(t[e+14]&(65536|$n|s))!==65536?!1:(i&2)!==0?t[e+13]===t[e+12]:(i&4)===\n" +
  "0}function L(e){let i=(t[e+4]&32)===0?a(o.openat,t[e+1],t[e+2],t[e+3],0,0):l(e);if(i<0)return i;\n" +
  "if(t[e+8]=i,t[e+0]===1)return 0;let s=E(e,i);return s===0&&m(e)&&(t[e+8]=-1,r.plain(o.close,\n" +
  "i)),s}function R(e){let i=t[e+0],s=t[e+1],N=t[e+2],p=t[e+10];if(i===4)return t[e+13]=1,a(o.\n" +
  "statx,s,N,t[e+3],F,p);if(i===2){if((t[e+4]&1)===0)return E(e,s);let A=r.seek(s,new BigInt64Array(\n" +
  "n.memory,e+6<<2,1)[0],0);return A<0n?Number(A):E(e,s)}let b=i===5?a(o.read,s,p,t[e+5],0,0):\n" +
  "r.callOnTwo(o.readlinkat,s,N,p,t[e+5]);return t[e+11]=p+Math.max(b,0),b}function x(e){let i=t[e+\n" +
  "0],s=i===3||i===1?L(e):R(e);s<0&&(t[e+9]=-s)}let U=[x,L,E,m,_n,a,r.plain];return{libc:r,run:x,\n" +
  "hotCode:U,id:r.plain(o.gettid,0)}}function Me({setup:n,index:r},o){G(new Int32Array(n.memory),hn(n),r,o)}return Me})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var D=/[^\\x00-\\x7f]/;var E=globalThis;function L(n){if(!E.Bun)return;let{noFTL:t}=Object(E.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let i of n){let f=Object.getOwnPropertyDescriptors(i.prototype??{});t?.(i);for(let{value:r,\n" +
  "get:a}of Object.values(f))t?.(r??a)}}var ln=.05,mn=1e3;function dn(n,t,i){return Atomics.compareExchange(n,128+t,-1,i)===-1||Atomics.\n" +
  "compareExchange(n,128+t,-2,i)===-2}function M(n,t,i){let f=i*131072>>2,r=(i+1)*131072-77056,\n" +
  "a=n[48]>=8,p=i*131072+16384,d=performance.now();do{let m=Atomics.add(n,f+1,1);if(m>=n[f+0])\n" +
  "return;let l=f+16+m*16;n[l+10]=n[l+11]=p,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,t.run(l),p=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let x=performance.now();(x-d>.25||n[48]!==0)&&Y(n,l,x-d),d=x}while(p<=r&&\n" +
  "(a||n[48]<8))}function Y(n,t,i){let f=(n[t+0]===3?3:1)+n[t+13]+(n[t+11]-n[t+10]>>11),r=n[48];\n" +
  "i>.25*f?n[48]=Math.min(r+1+(f>>2),64):r>0&&(n[48]=r>>1)}function j(n,t,i){return i-t>32&&(t&\n" +
  "7)===4&&performance.now()-n>.25*(t+2)}function G(n,t,i,f){for(let r=52;r>0;r--){t=t+1===54?\n" +
  "2:t+1;let a=n[128+t];if((a===-2||a===-1&&!f)&&dn(n,t,i))return t}return 0}function W(n,t){\n" +
  "let i=performance.now()+ln;for(;performance.now()<i;)if(Atomics.load(n,0)!==t)return!0;return Atomics.\n" +
  "wait(n,0,t,mn)!==\"timed-out\"}function F(n,t,i,f){let{id:r}=t;L([F,W,G,M,Y,...t.hotCode??[]]);\n" +
  "let a=64+i;if(Atomics.compareExchange(n,a,0,r)===0)for(let p=53;;){let d=Atomics.load(n,0),\n" +
  "m=G(n,p,r,i>=16);if(m!==0)M(n,t,m),p=m,Atomics.store(n,128+m,-3),Atomics.add(n,32,1),Atomics.\n" +
  "notify(n,32),Atomics.exchange(n,16,0)!==0&&f();else if(!W(n,d)){if(Atomics.store(n,a,-1),Atomics.\n" +
  "load(n,0)===d)return f();if(Atomics.compareExchange(n,a,-1,r)!==-1)return}}}var pn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function K(n){\n" +
  "return pn.includes(n)}function v(n,{size:t,nlink:i}){return t!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "i===1)}function H(n,t,i){return v(t,i)&&i.size*(t===801189825?40:1)<=n}var bn=11,Sn=49152/24|0;function hn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var V={bigint:!0},\n" +
  "An={withFileTypes:!0,encoding:\"latin1\"};function q({memory:n}){let{getBuiltinModule:t}=globalThis.\n" +
  "process,i=t(\"node:fs\"),f=t(\"node:buffer\").Buffer.from(n),r=new Int32Array(n),a=new BigInt64Array(\n" +
  "n),p=NaN,d=0;function m(e,o){let s=o%1000000000n;a[e>>1]=o/1000000000n-(s<0n?1n:0n),r[e+2]=\n" +
  "Number(s)+(s<0n?1e9:0)}function l(e,o){a[e>>1]=o;let s=r[e],c=r[e+1];r[e]=s>>8&4095|c&-4096,\n" +
  "r[e+1]=s&255|s>>>12&1048320|c<<20}function x(e,o){r[e]=o.birthtimeNs===0n?2047:4095,r[e+4]=\n" +
  "Number(o.nlink),r[e+5]=Number(o.uid),r[e+6]=Number(o.gid),r[e+7]=Number(o.mode),a[(e>>1)+4]=\n" +
  "o.ino,a[(e>>1)+5]=o.size,a[(e>>1)+6]=o.blocks,m(e+16,o.atimeNs),m(e+20,o.birthtimeNs),m(e+\n" +
  "24,o.ctimeNs),m(e+28,o.mtimeNs),l(e+32,o.rdev),l(e+34,o.dev)}function Z(e,o,s){let c=performance.\n" +
  "now(),u=0;try{for(;u<s.length&&u<192;u++){let{name:g}=s[u];if(j(c,u,s.length)||D.test(g))break;\n" +
  "x(r[e+11]+u*144>>2,i.lstatSync(o+g,V))}}catch{}r[e+13]=u}function X(e){let o=K(d)?256:1,s=i.\n" +
  "opendirSync(e,{encoding:\"latin1\",bufferSize:o}),c=[];try{for(let u;c.length<=Sn&&(u=s.readSync());)\n" +
  "c.push(u)}finally{s.closeSync()}return c}function J(e,o){let s=r[e+10]+49152,c=r[e+10],u=65536;\n" +
  "for(let g of o){let{name:b}=g,T=b.length+27&-8,R=hn(g);if(c+T>s||g.constructor!==i.Dirent&&\n" +
  "D.test(b))return!1;r[c+16>>2]=T|R<<16;for(let A=0;A<b.length;A++)f[c+19+A]=b.charCodeAt(A);\n" +
  "f[c+19+b.length]=0,u|=1<<R,c+=T}return r[e+11]=c,r[e+12]=o.length,r[e+14]=u,!0}function Q(e,o,s){\n" +
  "let c=s&8?i.statSync(o):i.lstatSync(o);if(!c.isDirectory())return!1;c.dev!==p&&([d,p]=[i.statfsSync(\n" +
  "o).type,c.dev]);let u=H(2*49152,d,c);if(!u&&v(d,c))return!1;let g=u?i.readdirSync(o,An):X(\n" +
  "o);return J(e,g)?(s&2&&Z(e,`${o}/`,g),!0):!1}function w(e,o,s){return x(r[e+11]>>2,(s&8?i.\n" +
  "statSync:i.lstatSync)(o,V)),r[e+13]=1,!0}function nn(e){let o=r[e+2],s=f.indexOf(0,o),c=!1;\n" +
  "try{let u=f.toString(\"utf8\",o,s);c=s-o<4096&&!u.includes(\"\\uFFFD\")&&(r[e+0]===3?Q:w)(e,u,r[e+\n" +
  "4])}catch{}c||(r[e+9]=bn)}return{run:nn,id:Number(i.readlinkSync(\"/proc/thread-self\").split(\n" +
  "\"/\").pop())}}function Jn({setup:n,index:t},i){F(new Int32Array(n.memory),q(n),t,i)}return Jn})()\n";
